/** For the other end of the link: the commands that carry definitions. */
import { sameName } from "../base/names.js";
import { encode } from "../base/utf8.js";
import type { Show, Shows } from "../robot/shows/show.js";
import type { DefinitionKind } from "../robot/store/definition.js";
import { LINE_LIMITS } from "./limits.js";

export type DefineCommand = { cmd: "define"; kind: DefinitionKind; name: string } & (
  { show: Show } | { part: number; parts: number; text: string }
);

/** What is left of a line beside the longest id, name and other keys. */
const ROOM = LINE_LIMITS.bytes - 700;

/** Slices that fit a line once they are escaped, and that split no character. */
function slices(text: string): string[] {
  const texts = [""];
  let used = 0;
  for (const character of text) {
    // A sender may write any character beyond ASCII as escapes.
    const size = character > "~" ? 6 * character.length : JSON.stringify(character).length - 2;
    if (used + size > ROOM) {
      texts.push("");
      used = 0;
    }
    texts[texts.length - 1] += character;
    used += size;
  }
  return texts;
}

/** To be sent in order, each after the reply to the one before. */
export function definitionCommands(
  kind: DefinitionKind,
  name: string,
  show: Show,
): DefineCommand[] {
  const cmd = "define";
  const whole = JSON.stringify(show ?? null);
  // Each value takes at least two bytes.
  if (encode(whole).length < 2 * LINE_LIMITS.values - 20) return [{ cmd, kind, name, show }];
  return slices(whole).map((text, index, { length: parts }) => {
    return { cmd, kind, name, part: index + 1, parts, text };
  });
}

/** The same for a states file, in an order in which each `next` names a state that is there. */
export function statesCommands(states: Shows): DefineCommand[] {
  let waiting = Object.entries(states).filter(([name]) => name !== "$schema");
  const commands: DefineCommand[] = [];
  const unknown = new Set(waiting.map(([name]) => name));
  const isReady = ([name, show]: [string, Show]): boolean =>
    ![...unknown].some((other) => other !== name && sameName(other, String(show?.next)));
  while (waiting.length > 0) {
    const ready = waiting.find(isReady);
    // In a circle, one goes ahead without its `next`, and comes again whole.
    const [name, show] = ready ?? (waiting.find(([it]) => unknown.has(it)) as [string, Show]);
    commands.push(
      ...definitionCommands("state", name, ready ? show : { ...show, next: undefined }),
    );
    unknown.delete(name);
    waiting = waiting.filter((entry) => entry !== ready);
  }
  return commands;
}
