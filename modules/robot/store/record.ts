/** The stored format: a first line with the version and a checksum, and then a text. */
import { decode, encode } from "../../base/utf8.js";

const MARK = "awlights ";
export const FORMAT_VERSION = 1;
/** "awlights 1 ", eight hex digits and a line feed. */
const HEAD_BYTES = 20;
/** Far above the definitions' limit and the brightness of 64 zones. */
const MOST_BYTES = 20_000;

const ADLER_BASE = 65_521;
/** So many bytes keep both sums within 31 bits, and take about 2 ms. */
const STRETCH = 256;

/** What a later firmware has saved. */
export class NewerFormat extends Error {}

function adler32(bytes: Uint8Array, from: number, attend: () => void): string {
  const { length } = bytes;
  let low = 1;
  let high = 0;
  for (let i = from; i < length;) {
    for (const end = Math.min(length, i + STRETCH); i < end; i++) {
      low += bytes[i];
      high += low;
    }
    low %= ADLER_BASE;
    high %= ADLER_BASE;
    attend();
  }
  return high.toString(16).padStart(4, "0") + low.toString(16).padStart(4, "0");
}

function headOf(bytes: Uint8Array, attend: () => void): string {
  return `${MARK}${FORMAT_VERSION} ${adler32(bytes, HEAD_BYTES, attend)}\n`;
}

export function pack(text: string, attend: () => void): Uint8Array {
  const bytes = encode(" ".repeat(HEAD_BYTES) + text);
  bytes.set(encode(headOf(bytes, attend)));
  return bytes;
}

/** Throws unless the bytes are just what `pack` has made, so nothing foreign is ever parsed. */
export function unpack(bytes: Uint8Array, attend: () => void): string {
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES));
  const version = head.startsWith(MARK) ? parseInt(head.slice(MARK.length), 10) : NaN;
  if (version > FORMAT_VERSION) {
    throw new NewerFormat(`it has format ${version}, and this firmware reads ${FORMAT_VERSION}`);
  }
  const isWhole = bytes.length <= MOST_BYTES && head === headOf(bytes, attend);
  const text = isWhole ? decode(bytes.subarray(HEAD_BYTES)) : undefined;
  if (text === undefined) throw new Error("its checksum is wrong");
  return text;
}
