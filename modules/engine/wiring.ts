/** Cuts a board's LEDs into segments. */
import type { Board, Strip, Zone } from "../base/board.js";
import type { Spots } from "./compose.js";
import { Encoder } from "./encoder.js";
import type { Port } from "./port.js";
import { Segment } from "./segment.js";

/** So many LEDs take up to about 7 ms in a fade, and the UART's FIFO fills in 11. */
const LONGEST_RUN = 48;

function sameZones({ zones }: Board, a: number, b: number): boolean {
  return zones.every(({ leds }) => leds.includes(a) === leds.includes(b));
}

function pixelsOf({ leds, pixels }: Zone, run: readonly number[]): number[] {
  return run.map((led) => pixels[leds.indexOf(led)]);
}

/**
 * A run of LEDs in the order of a zone's pixels, if it shows each of those once. A picture is then
 * encoded as it is, however the zone is wired.
 */
function inPictureOrder({ zones }: Board, run: readonly number[]): readonly number[] {
  for (const zone of zones) {
    if (!zone.leds.includes(run[0]) || run.length !== zone.width * zone.height) continue;
    const ordered = run.map(() => -1);
    pixelsOf(zone, run).forEach((pixel, i) => (ordered[pixel] = run[i]));
    if (!ordered.includes(-1)) return ordered;
  }
  return run;
}

function spotsOf({ zones }: Board, run: readonly number[]): Spots {
  const spots: (number[] | null)[] = [];
  zones.forEach((zone, index) => {
    if (!zone.leds.includes(run[0])) return;
    const at = pixelsOf(zone, run);
    const isWhole = at.length === zone.width * zone.height;
    spots[index] = isWhole && at.every((pixel, i) => pixel === i) ? null : at;
  });
  return spots;
}

export function cutSegments(board: Board, ports: readonly Port[], attend: () => void): Segment[] {
  const segments: Segment[] = [];
  let drawn = 0;
  // A Map, because XS would keep an object's keys for ever.
  const encoders = new Map<string, Encoder>();

  function cut(strip: Strip, firstLed: number, from: number, to: number): void {
    const port = ports[strip.chip];
    const { output } = port;
    const wired = Array.from({ length: to - from }, (_, i) => firstLed + from + i);
    const run = inPictureOrder(board, wired);
    const rows = strip.channels.map((row) => run.map((led) => row[led - firstLed]));
    const base = rows.flat().reduce((a, b) => Math.min(a, b));
    const end = rows.flat().reduce((a, b) => Math.max(a, b)) + 1;
    const channels = rows.map((row) => row.map((channel) => channel - base));
    const { kind } = board.chips[strip.chip];
    const ratings = strip.ratings ?? strip.rating;
    const key = [
      kind,
      output.peakCurrent,
      output.duty,
      ratings,
      strip.balance,
      strip.white,
      channels,
    ];
    const encoder = encoders.get(key.join("/")) ?? new Encoder(strip, channels, output);
    encoders.set(key.join("/"), encoder);
    const spots = spotsOf(board, run);
    const index = segments.length;
    const attends = (drawn += to - from) > LONGEST_RUN;
    if (attends) drawn = to - from;
    segments.push(new Segment({ index, port, spots, base, end, attends }, encoder, attend));
    if (index > 0) segments[index - 1].next = segments[index];
  }

  let firstLed = 0;
  for (const strip of board.strips) {
    const count = strip.channels[0].length;
    for (let from = 0, to = 1; from < count; to++) {
      if (to < count && sameZones(board, firstLed + from, firstLed + to)) continue;
      cut(strip, firstLed, from, to);
      from = to;
    }
    firstLed += count;
  }
  return segments;
}
