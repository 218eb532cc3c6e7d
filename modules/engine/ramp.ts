/** A brightness that fades in a straight line, and then stays. */
export interface Ramp {
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly end: number;
}

export function steady(value: number): Ramp {
  return { from: value, to: value, start: 0, end: 0 };
}

export const FULL_LEVEL: Ramp = Object.freeze(steady(1));

export function levelAt({ from, to, start, end }: Ramp, now: number): number {
  return now >= end ? to : from + ((to - from) * (now - start)) / (end - start);
}

/** From where `ramp` stands to `to`. One that is on its way there already is never held up. */
export function rampTo(ramp: Ramp, to: number, fade: number, now: number): Ramp {
  if (ramp.to === to && ramp.end <= now + fade) return ramp;
  return { from: levelAt(ramp, now), to, start: now, end: now + fade };
}
