/**
 * UTF-8, by XS's own functions where they give the right answer, and else by hand: XS has no
 * TextDecoder unless a native module is linked for it.
 */

/** What only XS has. */
interface XSString {
  fromArrayBuffer?(buffer: ArrayBufferLike, offset: number, length: number): string;
}

interface XSArrayBuffer {
  fromString?(text: string): ArrayBuffer;
}

/** Code points go to a string a few at a time: each takes a slot of the small XS stack. */
const BATCH = 16;

/** XS checks only that each lead byte has its continuations, and an older XS stops at a zero. */
function decodeNatively(
  buffer: ArrayBufferLike,
  offset: number,
  length: number,
): string | undefined {
  try {
    return (String as XSString).fromArrayBuffer?.(buffer, offset, length);
  } catch {
    return undefined;
  }
}

/** XS can be built to hold a surrogate pair as six bytes, which it then takes and gives as they are. */
function holdsUTF8(): boolean {
  return (ArrayBuffer as XSArrayBuffer).fromString?.("\u{10000}").byteLength === 4;
}

/** Whether XS's text is all of `length` bytes, without an overlong form or a surrogate. */
function isSound(text: string, length: number): boolean {
  try {
    if (!holdsUTF8() || decodeURI(encodeURI(text)) !== text) return false;
    return encode(text).length === length;
  } catch {
    return false;
  }
}

/** The text in part of a buffer, if the engine finds it to be ASCII: a character for each byte. */
export function asciiIn(
  buffer: ArrayBufferLike,
  offset: number,
  length: number,
): string | undefined {
  const text = decodeNatively(buffer, offset, length);
  return text?.length === length ? text : undefined;
}

/** The text in part of a buffer; undefined if it is not UTF-8. */
export function textIn(
  buffer: ArrayBufferLike,
  offset: number,
  length: number,
): string | undefined {
  const text = decodeNatively(buffer, offset, length);
  if (text !== undefined && (text.length === length || isSound(text, length))) return text;
  return decodeByHand(new Uint8Array(buffer, offset, length));
}

export function decode(bytes: Uint8Array): string | undefined {
  return textIn(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function encode(text: string): Uint8Array {
  const buffer = (ArrayBuffer as XSArrayBuffer).fromString?.(text);
  if (buffer && (buffer.byteLength === text.length || holdsUTF8())) return new Uint8Array(buffer);
  return encodeByHand(text);
}

function decodeByHand(bytes: Uint8Array): string | undefined {
  const end = bytes.length;
  const batch: number[] = [];
  let text = "";
  for (let i = 0; i < end;) {
    const lead = bytes[i++];
    const more = lead < 0x80 ? 0 : Math.clz32(~lead << 24) - 1;
    if (lead >= 0x80 && (more < 1 || more > 3 || i + more > end)) return undefined;
    let point = more === 0 ? lead : lead & (0x3f >> more);
    for (const stop = i + more; i < stop; i++) {
      if ((bytes[i] & 0xc0) !== 0x80) return undefined;
      point = (point << 6) | (bytes[i] & 0x3f);
    }
    if (more !== continuationsOf(point) || point > 0x10ffff || point >> 11 === 0x1b)
      return undefined;
    if (batch.push(point) === BATCH) text += String.fromCodePoint(...batch.splice(0));
  }
  return text + String.fromCodePoint(...batch);
}

function continuationsOf(point: number): number {
  return point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
}

function encodeByHand(text: string): Uint8Array {
  let length = 0;
  for (const character of text) length += 1 + continuationsOf(character.codePointAt(0) as number);
  const bytes = new Uint8Array(length);
  let at = 0;
  for (const character of text) {
    const point = character.codePointAt(0) as number;
    let more = continuationsOf(point);
    bytes[at++] = more === 0 ? point : (0xff80 >> more) | (point >> (6 * more));
    while (more-- > 0) bytes[at++] = 0x80 | ((point >> (6 * more)) & 0x3f);
  }
  return bytes;
}
