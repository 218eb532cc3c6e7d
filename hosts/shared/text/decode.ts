import { InputError, TextError } from "./input-error.js";

/** JSON begins with an ASCII character, so UTF-16 shows by a zero byte even without its mark. */
function encodingOf([a, b, c, d]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | "utf-32" {
  const little = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0);
  if ((little && c === 0 && d === 0) || (a === 0 && b === 0 && d !== 0)) return "utf-32";
  if (little) return "utf-16le";
  return (a === 0xfe && b === 0xff) || a === 0 ? "utf-16be" : "utf-8";
}

/** The text of a file in UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-32") throw new InputError(`${file}: this is UTF-32; save it as UTF-8`);
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes("\0")) {
    throw new InputError(`${file}: this is not a text file, or it mixes UTF-8 and UTF-16`);
  }
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Code pages cannot be told apart, and a wrong guess would garble names in silence.
    const lines = text.slice(0, text.indexOf("\ufffd")).split(/\r\n?|\n/);
    const message =
      encoding === "utf-8"
        ? "this is not UTF-8, but probably a legacy code page such as GBK or Windows-1252; save the file as UTF-8"
        : "the UTF-16 text is damaged here; save the file as UTF-8";
    const column = lines[lines.length - 1].length + 1;
    throw new TextError(file, [{ line: lines.length, column, message }]);
  }
}
