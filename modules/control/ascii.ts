/** The bytes that give a line its shape. */
export const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
/** "Cancel": the inbox puts it where bytes were lost. */
export const LOST = 24;
export const SPACE = 32;
export const QUOTE = 34;
export const COMMA = 44;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const CLOSE_BRACKET = 93;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;

export function endsLine(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}
