/** The frames of a pixel animation: from texts such as "250:.2a/a2b" to a table that is quick to draw. */
import { refuse } from "../base/check.js";
import { quote } from "../base/names.js";

/**
 * How many frames there are and how many colours they use; for each frame, the ms at which it ends
 * (in two halves) and where its runs begin; then the runs. A run is its length, and in the low bits
 * its ink: 0 for the background, 1 for "a". One of no length ends a row, and 0 the frame.
 */
export type Reel = Readonly<Uint16Array>;

export const FRAME_COUNT = 0;
export const INK_COUNT = 1;
const HEAD = 2;
const ENTRY = 3;
export const INK_BITS = 5;
export const INK = (1 << INK_BITS) - 1;
const FRAME_END = 0;
const ROW_END = 1;

/** One for each of the letters a to z. */
export const MOST_INKS = 26;
export const MOST_FRAMES = 256;
const MOST_CHARACTERS = 16_384;
const LONGEST_RUN = 1024;
export const USUAL_TIME = 200;
export const SHORTEST_TIME = 10;
export const LONGEST_TIME = 3_600_000;

/** XS finds a character by walking its text from the start, so a long text is read in pieces. */
const PIECE = 32;

const DOT = 46;
const SLASH = 47;
const ZERO = 48;
const NINE = 57;
const BEFORE_A = 96;

/** The ms at which a frame ends. */
export function endOf(reel: Reel, frame: number): number {
  const at = HEAD + ENTRY * frame;
  return (reel[at] << 16) | reel[at + 1];
}

/** Where a frame's runs begin. */
export function runsOf(reel: Reel, frame: number): number {
  return reel[HEAD + ENTRY * frame + 2];
}

/** The frame that shows `time` ms after the first began. */
export function frameAt(reel: Reel, time: number): number {
  let first = 0;
  for (let last = reel[FRAME_COUNT] - 1; first < last;) {
    const middle = (first + last) >> 1;
    if (time < endOf(reel, middle)) last = middle;
    else first = middle + 1;
  }
  return first;
}

function readTime(name: string, digits: string): number {
  const time = +digits;
  if (time >= SHORTEST_TIME && time <= LONGEST_TIME && String(time | 0) === digits) return time;
  return refuse(`the time of ${name}`, `${SHORTEST_TIME} to ${LONGEST_TIME} whole ms`, digits);
}

function refuseCharacter(name: string, text: string, index: number): never {
  const [found] = text.slice(index, index + 2);
  throw new RangeError(
    `${name} has ${quote(found)} as character ${index + 1}; write a to z for the palette's ` +
      `colours, "." for the background and "/" between rows`,
  );
}

function refuseCount(name: string): never {
  throw new RangeError(`a count in ${name} must be 1 to ${LONGEST_RUN}, before a letter or "."`);
}

/** Writes the runs of `text`, from its character `first`, at `at`. Returns where they end. */
function readRuns(
  name: string,
  text: string,
  first: number,
  reel: Uint16Array,
  at: number,
  attend: (() => void) | undefined,
): number {
  let inks = reel[INK_COUNT];
  let count = -1;
  let code: number;
  for (const length = text.length; first < length; first += PIECE) {
    attend?.();
    const piece = text.slice(first, first + PIECE);
    for (let i = 0, end = piece.length; i < end; i++) {
      code = piece.charCodeAt(i);
      if (code >= ZERO && code <= NINE) count = (count < 0 ? 0 : 10 * count) + code - ZERO;
      else if (code === SLASH) reel[at++] = count < 0 ? ROW_END : refuseCount(name);
      else {
        if (code === DOT) code = 0;
        else if ((code -= BEFORE_A) < 1 || code > MOST_INKS) refuseCharacter(name, text, first + i);
        if (count === 0 || count > LONGEST_RUN) refuseCount(name);
        if (code > inks) inks = code;
        reel[at++] = ((count < 0 ? 1 : count) << INK_BITS) | code;
        count = -1;
      }
    }
  }
  if (count >= 0) refuseCount(name);
  reel[INK_COUNT] = inks;
  reel[at] = FRAME_END;
  return at + 1;
}

function countCharacters(name: string, frames: readonly unknown[]): number {
  let count = 0;
  for (let i = 0; i < frames.length; i++) {
    const text = frames[i];
    if (typeof text !== "string") return refuse(`${name}[${i}]`, 'a text such as "a.a/.a."', text);
    count += text.length;
  }
  if (count <= MOST_CHARACTERS) return count;
  throw new RangeError(`${name} may hold ${MOST_CHARACTERS} characters in all, not ${count}`);
}

/** `attend` is called every few ms. */
export function parseReel(name: string, frames: unknown, max: number, attend?: () => void): Reel {
  if (!Array.isArray(frames)) return refuse(name, 'a list of texts such as ["a.a/.a."]', frames);
  const count = frames.length;
  if (count < 1 || count > max) {
    throw new RangeError(`${name} must hold 1 to ${max} frames, not ${count}`);
  }
  let at = HEAD + ENTRY * count;
  const reel = new Uint16Array(at + countCharacters(name, frames) + count);
  reel[FRAME_COUNT] = count;
  for (let i = 0, time = USUAL_TIME, end = 0; i < count; i++) {
    const text: string = frames[i];
    const place = `${name}[${i}]`;
    const colon = text.indexOf(":");
    if (colon >= 0) time = readTime(place, text.slice(0, colon));
    end += time;
    reel.set([end >> 16, end & 0xffff, at], HEAD + ENTRY * i);
    at = readRuns(place, text, colon + 1, reel, at, attend);
  }
  return reel.slice(0, at);
}
