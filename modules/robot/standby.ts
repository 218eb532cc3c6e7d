import { type Clock, Deadline } from "../base/clock.js";
import type { Engine } from "../engine/engine.js";
import type { Supervisor } from "./health/supervisor.js";

/** Puts the chips to sleep once the fade to it is over, unless an urgent warning needs them. */
export class Standby {
  /** What was last asked for. */
  asleep = false;
  private readonly engine: Engine;
  private readonly supervisor: Supervisor;
  private readonly clock: Clock;
  private readonly deadline: Deadline;
  private darkAt = 0;
  private urgent = false;

  constructor(engine: Engine, supervisor: Supervisor, clock: Clock) {
    this.engine = engine;
    this.supervisor = supervisor;
    this.clock = clock;
    this.deadline = new Deadline(clock, this);
  }

  set(asleep: boolean, fade: number): void {
    this.asleep = asleep;
    this.darkAt = this.engine.setAwake(!asleep, fade);
    this.ring(this.clock.now());
  }

  setUrgent(urgent: boolean): void {
    if (urgent === this.urgent) return;
    this.urgent = urgent;
    this.ring(this.clock.now());
  }

  ring(now: number): void {
    const { engine, supervisor } = this;
    const fading = this.asleep && now < this.darkAt;
    const down = this.asleep && !fading && !this.urgent;
    this.deadline.set(fading ? this.darkAt : Infinity);
    if (down === supervisor.asleep) return;
    if (down) engine.pause();
    else engine.resume();
    supervisor.asleep = down;
  }

  /** Darkens the chips, whatever is up. */
  close(): void {
    this.deadline.set(Infinity);
    this.engine.pause();
    this.supervisor.asleep = true;
  }
}
