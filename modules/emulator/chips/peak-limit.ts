/** In mA: one figure for all channels, one for each, or a function that is asked at each rise. */
export type PeakLimit = number | readonly number[] | ((channel: number, before: number) => number);

/** Rounding in the current formulas is no overcurrent. */
export const TOLERANCE_MA = 1e-9;

function limitOf(limit: PeakLimit, channel: number, before: number): number {
  if (typeof limit === "function") return limit(channel, before);
  return typeof limit === "number" ? limit : (limit[channel] ?? Infinity);
}

/**
 * Says which channel a byte has raised above its limit, if any. One that was there already is not
 * that byte's doing: a limit that has just been lowered takes some bytes to reach the chip.
 */
export function findOvercurrent(
  limit: PeakLimit,
  before: readonly number[],
  after: readonly number[],
): string | undefined {
  for (let channel = 0; channel < after.length; channel++) {
    const peak = after[channel];
    if (peak <= before[channel] + TOLERANCE_MA) continue;
    const most = limitOf(limit, channel, before[channel]);
    if (peak <= most + TOLERANCE_MA) continue;
    return `channel ${channel} to ${+peak.toFixed(3)} mA, above its ${+most.toFixed(3)} mA`;
  }
  return undefined;
}
