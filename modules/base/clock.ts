import type { Timer, Timing } from "./io.js";

/** The longest that a timer sleeps at a stretch. It keeps host timers far from 32 bits. */
export const LONGEST_SLEEP = 3_600_000;

function doNothing(): void {}

/** Time in ms that only rises, made from ticks that wrap. Read it at least once in 49 days. */
export class Clock {
  readonly Timer: Timer;
  /** For long work to call now and then: see `Timing`. */
  readonly attend: () => void;
  private readonly Time: Timing["Time"];
  /** The time is the ticks plus this, which grows by 2^32 at each wrap. */
  private offset: number;
  private last = 0;

  constructor({ Timer, Time, attend = doNothing }: Timing) {
    this.Timer = Timer;
    this.attend = attend;
    this.Time = Time;
    this.offset = -Time.ticks;
  }

  now(): number {
    const now = this.Time.ticks + this.offset;
    if (now >= this.last) return (this.last = now);
    this.offset += 2 ** 32;
    return (this.last = now + 2 ** 32);
  }
}

/** One host timer, aimed at a time of the clock again and again without allocating. */
export class Alarm {
  /** When it rings next; Infinity while it is off. */
  due = Infinity;
  readonly #clock: Clock;
  #timer: object | undefined;

  /** `ring` must not throw: that would abort the machine. */
  constructor(clock: Clock, ring: (now: number) => void) {
    this.#clock = clock;
    // A repeating timer, because the host deletes a one-shot timer once it has fired.
    this.#timer = clock.Timer.set(
      () => {
        const now = clock.now();
        if (now < this.due) return this.set(this.due);
        this.due = Infinity;
        ring(now);
        if (this.due === Infinity) this.set(Infinity);
      },
      LONGEST_SLEEP,
      LONGEST_SLEEP,
    );
    this.set(Infinity);
  }

  /** Rings at `time`, or as soon as it can if that has passed. Infinity turns it off. */
  set(time: number): void {
    const timer = this.#timer;
    if (timer === undefined) return;
    const clock = this.#clock;
    this.due = time;
    if (time === Infinity) return clock.Timer.schedule(timer);
    const wait = time - clock.now();
    const delay = wait > LONGEST_SLEEP ? LONGEST_SLEEP : wait > 0 ? Math.ceil(wait) : 0;
    clock.Timer.schedule(timer, delay, LONGEST_SLEEP);
  }

  /** Rings at `time`, unless it is due before. */
  by(time: number): void {
    if (time < this.due) this.set(time);
  }

  close(): void {
    this.#clock.Timer.clear(this.#timer);
    this.#timer = undefined;
  }
}

/** An alarm that is seldom set, and holds a host timer only while it is. */
export class Deadline {
  private readonly clock: Clock;
  private readonly listener: { ring(now: number): void };
  private alarm: Alarm | undefined;

  /** `ring` must not throw. It must call `set`, or the timer is kept. */
  constructor(clock: Clock, listener: { ring(now: number): void }) {
    this.clock = clock;
    this.listener = listener;
  }

  /** As `Alarm.set`. */
  set(time: number): void {
    if (time < Infinity) {
      this.alarm ??= new Alarm(this.clock, this.listener.ring.bind(this.listener));
      this.alarm.set(time);
    } else {
      this.alarm?.close();
      this.alarm = undefined;
    }
  }
}
