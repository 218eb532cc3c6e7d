import { checkKeys, checkName, checkObject, messageOf, refuse } from "../base/check.js";
import type { Robot } from "../robot/robot.js";
import { type Command, COMMANDS, type Fields, type OnDone } from "./commands.js";
import { guardLine, isPlain } from "./line-guard.js";
import type { LineListener } from "./line-reader.js";
import { LINK_COMMANDS, type LinkState } from "./link-commands.js";
import type { Outbox } from "./outbox.js";
import { parseParts, Parts } from "./parts.js";
import { Vocabulary } from "./vocabulary.js";
import type { Watchdog } from "./watchdog.js";

type Id = string | number | undefined;

const LONGEST_ID = 64;

/** A set, because looking a property up by a name from outside would keep that name for ever. */
const NAMES: ReadonlySet<string> = Object.freeze(
  new Set(Object.keys({ ...COMMANDS, ...LINK_COMMANDS })),
);

function checkId(id: unknown): Id {
  if (id === undefined || (typeof id === "string" && id.length <= LONGEST_ID)) return id;
  // A larger number would come back with other digits.
  if (typeof id === "number" && Math.abs(id) <= Number.MAX_SAFE_INTEGER) return id;
  return refuse("id", `a number of up to 15 digits, or up to ${LONGEST_ID} characters`, id);
}

/** Undefined if the text is not JSON. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Apart from `obey`, so that a play which runs for long holds on to nothing but these two. */
function doneSender(id: Id, outbox: Outbox): OnDone {
  return (reason, error) => {
    // Without an id, a peer could not tell what was replaced or stopped, and did so itself.
    if (id !== undefined || reason === "done") outbox.send({ event: "done", id, reason, error });
  };
}

/** Carries out lines and answers them, one at a time. A bad one changes nothing. */
export class Commander implements LineListener, LinkState {
  readonly watchdog: Watchdog;
  lastId: Id;
  lastOk: boolean | undefined;
  private readonly robot: Robot;
  private readonly outbox: Outbox;
  private readonly vocabulary: Vocabulary;
  declare private parts?: Parts;

  constructor(robot: Robot, watchdog: Watchdog, outbox: Outbox) {
    this.robot = robot;
    this.watchdog = watchdog;
    this.outbox = outbox;
    this.vocabulary = new Vocabulary(robot.effects);
  }

  onText(text: string): boolean {
    const command = isPlain(text, this.vocabulary) ? parse(text) : undefined;
    if (command === undefined) return false;
    this.obey(command as Fields);
    return true;
  }

  onLine(line: Uint8Array): void {
    try {
      const { text, unknownKey } = guardLine(line, this.vocabulary);
      const command = parse(text);
      if (command !== undefined) return this.obey(checkObject("a command", command), unknownKey);
      // Engines word their own message differently, and the reply should be the same on all.
      this.onBadLine('the line is not JSON; send one object, such as {"cmd":"status"}');
    } catch (error) {
      this.onBadLine(messageOf(error));
    }
  }

  onBadLine(error: string): void {
    this.outbox.send({ ok: false, error }, true);
  }

  private obey(fields: Fields, unknownKey?: string): void {
    const { cmd } = fields;
    let id: Id;
    let ok = false;
    try {
      // Noise can make `{}` by chance, but no command's name.
      if (cmd !== undefined) this.watchdog.feed();
      id = checkId(fields.id);
      if (unknownKey !== undefined) this.vocabulary.refuse(unknownKey);
      const name = NAMES.has(cmd as string) ? (cmd as string) : checkName("cmd", cmd, [...NAMES]);
      delete fields.id;
      delete fields.cmd;
      const command = COMMANDS[name] as Command | undefined;
      const { keys } = command ?? LINK_COMMANDS[name];
      if (keys) checkKeys(`${name} key`, fields, keys);
      if (name === "define" && !this.isWhole(fields))
        return this.outbox.send({ id, ok: true }, true);
      const more = command
        ? command.run(this.robot, fields, doneSender(id, this.outbox))
        : LINK_COMMANDS[name].run(this, fields);
      ok = true;
      this.outbox.send(more ? { id, ok: true, ...more } : { id, ok: true }, true);
    } catch (error) {
      this.outbox.send({ id, ok: false, error: messageOf(error) }, true);
    }
    if (cmd === "ping") return;
    this.lastId = id;
    this.lastOk = ok;
  }

  /** Whether a `define` has its whole show, which the last of its parts gives it. */
  private isWhole(fields: Fields): boolean {
    if ((fields.part ?? fields.parts ?? fields.text) === undefined) return true;
    const text = (this.parts ??= new Parts()).add(fields);
    if (text !== undefined) fields.show = parseParts(text, this.vocabulary);
    return text !== undefined;
  }
}
