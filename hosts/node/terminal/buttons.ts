/** The words at the prompt that work the emulated board's buttons. */
import type { Board } from "../../../modules/base/board.js";
import type { EmulatedBoard } from "../../../modules/emulator/board.js";

/** In ms: longer than any debounce, and shorter than any long press. */
const SHORT_PRESS = 220;
const VERBS = ["press", "hold", "release"];

/** What the prompt completes to. */
export function buttonPhrases({ buttons }: Board): string[] {
  return buttons.flatMap(({ name }) => VERBS.map((verb) => `${verb} ${name}`));
}

/** Acts on "press NAME", "hold NAME" or "release NAME". False for any other text. */
export function workButton(emulated: EmulatedBoard, text: string): boolean {
  const [, verb, name] = /^(\w+)\s+(.+)$/.exec(text) ?? [];
  if (!VERBS.includes(verb)) return false;
  const { machine } = emulated;
  emulated.press(name, verb !== "release");
  if (verb === "press")
    machine.at(machine.us / 1000 + SHORT_PRESS, () => emulated.press(name, false));
  return true;
}
