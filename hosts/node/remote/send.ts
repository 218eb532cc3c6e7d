/** `awlights send` */
import { type Command, type Message, type RobotClient, RobotError } from "../../../client/index.js";
import { messageOf } from "../../../modules/base/check.js";
import { Status } from "../program.js";
import { expand } from "../terminal/prompt.js";

const isWord = (text: string): boolean => /^[\w-]+$/.test(text);

function parse(text: string): Command {
  let cause = "it is no object";
  try {
    const value = JSON.parse(text);
    if (value instanceof Object && !Array.isArray(value)) return value;
  } catch (error) {
    cause = messageOf(error);
  }
  const cure = `send one object, such as '{"cmd":"status"}', with a shell's quotes round it`;
  throw new RobotError("refused", `the line is not a JSON command (${cause}); ${cure}`);
}

/** The reply to a typed line, with the line's own id. A refusal is a reply too. */
export async function replyTo(client: RobotClient, line: string): Promise<Message> {
  const text = line.trim();
  let id: unknown;
  try {
    const command = parse(isWord(text) ? expand(text, (await client.list()).states) : text);
    id = command.id;
    return { ...(await client.send(command)), id };
  } catch (error) {
    if (!(error instanceof RobotError) || error.code !== "refused") throw error;
    return { id, ok: false, error: error.message };
  }
}

export async function send(client: RobotClient, line: string): Promise<number> {
  const reply = await replyTo(client, line);
  console.log(JSON.stringify(reply));
  return reply.ok ? Status.ok : Status.refused;
}
