/** Which zones make up "all". Where zones overlap, playing on each would draw LEDs twice. */

type LedLists = readonly (readonly number[])[];

/** The search is exponential at worst. No real board comes near this many tries. */
const MOST_TRIES = 5000;

/** Zones that hold each LED exactly once, those listed first by preference. */
function exactCover(zones: LedLists, leds: readonly number[]): number[] | undefined {
  const covered = new Set<number>();
  const chosen: number[] = [];
  let from = 0;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const led = leds.find((one) => !covered.has(one));
    if (led === undefined) return chosen;
    const next = zones.findIndex(
      (zone, index) => index >= from && zone.includes(led) && !zone.some((one) => covered.has(one)),
    );
    if (next >= 0) {
      chosen.push(next);
      for (const one of zones[next]) covered.add(one);
      from = 0;
      continue;
    }
    const last = chosen.pop();
    if (last === undefined) break;
    for (const one of zones[last]) covered.delete(one);
    from = last + 1;
  }
  return undefined;
}

/** Again and again, the zone that adds the most LEDs. */
function greedyCover(zones: LedLists, leds: readonly number[]): number[] {
  const missing = new Set(leds);
  const chosen: number[] = [];
  while (missing.size > 0) {
    const gains = zones.map((zone) => zone.filter((led) => missing.has(led)).length);
    const best = gains.indexOf(gains.reduce((a, b) => Math.max(a, b)));
    chosen.push(best);
    for (const led of zones[best]) missing.delete(led);
  }
  return chosen;
}

/** The indices, in rising order, of zones that together hold every LED of any zone. */
export function cover(zones: LedLists): number[] {
  const leds = Array.from(new Set(zones.flat()));
  return (exactCover(zones, leds) ?? greedyCover(zones, leds)).sort((a, b) => a - b);
}
