import { checkInteger, checkText } from "../base/check.js";
import { quote } from "../base/names.js";
import { encode } from "../base/utf8.js";
import { DEFINITION_LIMITS, MOST_VALUES } from "../robot/store/definition.js";
import type { Fields } from "./commands.js";
import { guardLine } from "./line-guard.js";
import type { Vocabulary } from "./vocabulary.js";

const MOST_PARTS = 64;

/** The text of one definition that is longer than a line, while it arrives. */
export class Parts {
  /** The kind, name and count that its parts share. */
  private title = "";
  private texts: string[] = [];

  /** Takes one part, and returns the whole text with the last. A part may come twice in a row. */
  add({ kind, name, part, parts, text, show }: Fields): string | undefined {
    if (show !== undefined)
      throw new RangeError("give either show or a part of its text, not both");
    const count = checkInteger("parts", parts, 1, MOST_PARTS);
    const index = checkInteger("part", part, 1, count) - 1;
    const title = `${quote(kind)} ${quote(name)} ${count}`;
    const held = title === this.title ? this.texts.length : 0;
    if (index > held) throw new RangeError(`part ${held + 1} is missing; begin again with part 1`);
    const texts = this.texts.slice(0, index).concat(checkText("text", text));
    const { bytes } = DEFINITION_LIMITS;
    if (texts.reduce((sum, { length }) => sum + length, 0) > bytes) {
      throw new RangeError(`a definition may have ${bytes} bytes; shorten it`);
    }
    const isLast = index === count - 1;
    this.title = title;
    this.texts = isLast ? [] : texts;
    return isLast ? texts.join("") : undefined;
  }
}

/** Parses a whole text with the care that a line gets. */
export function parseParts(whole: string, vocabulary: Vocabulary): unknown {
  const { text, unknownKey } = guardLine(encode(whole), vocabulary, MOST_VALUES, "the definition");
  if (unknownKey !== undefined) vocabulary.refuse(unknownKey);
  try {
    return JSON.parse(text);
  } catch {
    throw new RangeError("the parts together are not JSON; begin again with part 1");
  }
}
