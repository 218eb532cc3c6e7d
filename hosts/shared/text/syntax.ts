/** Words for JSON's syntax errors that name the cause, where the parser has only a code. */
import { printParseErrorCode, type ParseError } from "jsonc-parser";
import { quote } from "../../../modules/base/names.js";

const BY_CODE: Record<string, string> = {
  InvalidNumberFormat: "this number is not valid JSON",
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: 'expected ":" after the key',
  CommaExpected: "a comma is missing before this",
  CloseBraceExpected: 'a "}" is missing',
  CloseBracketExpected: 'a "]" is missing',
  EndOfFileExpected: "there is more after the end of the JSON value; check the brackets",
  UnexpectedEndOfComment: 'this comment has no "*/"',
  UnexpectedEndOfString: 'this text has no closing "',
  UnexpectedEndOfNumber: "this number is cut short; write it like 1 or 1.0",
  InvalidUnicode: "\\u needs four hex digits",
  InvalidEscapeCharacter: "a backslash in a text must be doubled",
  InvalidCharacter: "this text has a tab or control character in it; remove it",
};

/** The ASCII character for a full-width one, as Chinese input methods type them. */
function halfWidth(character: string): string {
  return { "、": ",", "。": ".", "【": "[", "】": "]" }[character] ?? character.normalize("NFKC");
}

const CURLY = /[“”‘’„«»「」]/;
const CURLY_CURE = 'curly quotes are not JSON; replace them with straight ones (")';
const WORD = /[\w#.+%-]/;

/** What is wrong with the characters at an error, when they are no JSON token. */
function stray(text: string, offset: number): { offset: number; message: string } | undefined {
  // The scanner splits 0x3A, 007 and 20mA after their first digits.
  let start = offset;
  if (WORD.test(text.charAt(offset))) while (WORD.test(text.charAt(start - 1))) start--;
  const word = /^[^\s{}[\]:,"/]*/.exec(text.slice(start, start + 200))?.[0] ?? "";
  if (/^(|true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)$/.test(word)) return undefined;

  const odd = /[“”‘’„«»「」'\uff01-\uff5e、。【】]/.exec(word);
  if (odd) {
    const [character] = odd;
    let message = `"${character}" is a full-width character; replace it with ${halfWidth(character)}`;
    if (character === "'") message = 'JSON has no single quotes; use double ones (")';
    else if (CURLY.test(character)) message = CURLY_CURE;
    return { offset: start + odd.index, message };
  }

  let message = `${quote(word)} is not JSON; keys and texts go in double quotes`;
  if (/^0x[\da-f]+$/i.test(word)) message = `JSON has no hex numbers; write "${word}" in quotes`;
  else if (/^(true|false|null)$/i.test(word)) message = `write ${word.toLowerCase()} in lower case`;
  else if (/^[+-]?(\.?\d|NaN$|Infinity$)/.test(word)) {
    message = `${quote(word)} is not a JSON number; write it like 20 or 0.5, with no unit`;
  }
  return { offset: start, message };
}

/** `error` is the first that the parser found in `text`. */
export function explain(text: string, error: ParseError): { offset: number; message: string } {
  const { offset, length } = error;
  const code = printParseErrorCode(error.error);
  const token = text.slice(offset, offset + length);
  if (code === "UnexpectedEndOfString" && CURLY.test(token)) {
    return { offset: offset + token.search(CURLY), message: CURLY_CURE };
  }
  // A curly closing quote lets the text run on to the next straight one.
  const runOn = /[“”][^"\n]*"$/.exec(text.slice(Math.max(0, offset - 200), offset));
  if (runOn) return { offset: offset - runOn[0].length, message: CURLY_CURE };
  const found = stray(text, offset);
  if (found) return found;
  if (/^\d/.test(token) && /\d,$/.test(text.slice(offset - 2, offset))) {
    return { offset: offset - 1, message: "a number has no comma in it; write 0.5 or 400000" };
  }
  return { offset, message: BY_CODE[code] ?? `${quote(token)} does not belong here` };
}
