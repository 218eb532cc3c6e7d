/** UTF-8 by hand, since XS has no TextEncoder or TextDecoder unless an app links them. */

export function encode(text: string): Uint8Array {
  const bytes: number[] = [];
  for (const character of text) {
    const code = character.codePointAt(0) as number;
    const more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes.push(more === 0 ? code : ((0xff80 >> more) & 0xff) | (code >> (6 * more)));
    for (let i = more - 1; i >= 0; i--) bytes.push(0x80 | ((code >> (6 * i)) & 0x3f));
  }
  return Uint8Array.from(bytes);
}

/** If the bytes are not UTF-8, each one above ASCII becomes the replacement character. */
export function decode(bytes: readonly number[]): string {
  if (bytes.some((byte) => byte >= 0x80)) {
    try {
      return decodeURIComponent(bytes.map((b) => `%${b.toString(16).padStart(2, "0")}`).join(""));
    } catch {
      // Shown byte by byte below.
    }
  }
  return bytes.map((byte) => (byte < 0x80 ? String.fromCharCode(byte) : "\ufffd")).join("");
}
