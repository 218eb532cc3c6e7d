/** UTF-8 by hand, because XS has no TextDecoder unless a native module is linked for it. */

/** Code points go to a string a few at a time: each takes a slot of the small XS stack. */
const BATCH = 16;

/** The text in `bytes`; undefined if it is not UTF-8. */
export function decode(bytes: Uint8Array): string | undefined {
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

export function encode(text: string): Uint8Array {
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
