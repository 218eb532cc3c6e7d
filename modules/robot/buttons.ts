import { type Button, NO_CHIP } from "../base/board.js";
import { type Clock, Deadline } from "../base/clock.js";
import type { Digital, DigitalClass } from "../base/io.js";
import type { Emit } from "./events.js";

/** In ms. Small switches bounce for up to about 10. */
const DEFAULT_DEBOUNCE = 20;

/**
 * Turns one button's levels into events. A change is told at once, and the bounce after it is sat
 * out. It holds a timer only for that long, and while a press may still become a long one.
 */
export class Contact {
  readonly button: Button;
  private readonly clock: Clock;
  private readonly emit: Emit;
  private readonly deadline: Deadline;
  private input: Digital | undefined;
  /** Whether it is pressed: as last seen, and as last told. Unknown at first on an expander. */
  private seen: boolean | undefined;
  private told: boolean | undefined;
  private settlesAt = Infinity;
  private longAt = Infinity;

  constructor(button: Button, clock: Clock, emit: Emit) {
    this.button = button;
    this.clock = clock;
    this.emit = emit;
    this.deadline = new Deadline(clock, this);
  }

  /** Watches a button on a GPIO. That of an expander is fed by its driver, through `sense`. */
  open(Digital: DigitalClass): void {
    const { chip, pin, active } = this.button;
    if (chip !== NO_CHIP) return;
    const input = new Digital({
      pin,
      mode: active ? (Digital.InputPullDown ?? Digital.Input) : Digital.InputPullUp,
      edge: Digital.Rising | Digital.Falling,
      onReadable: () => this.sense(input.read()),
    });
    this.input = input;
    this.seen = this.told = input.read() === active;
  }

  sense(level: number): void {
    this.seen = level === this.button.active;
    this.ring(this.clock.now());
  }

  ring(now: number): void {
    const { name, debounce = DEFAULT_DEBOUNCE, longPress = Infinity } = this.button;
    if (now >= this.settlesAt) this.settlesAt = Infinity;
    const pressed = this.seen as boolean;
    if (this.settlesAt === Infinity && pressed !== this.told) {
      this.told = pressed;
      this.settlesAt = now + debounce;
      this.longAt = pressed ? now + longPress : Infinity;
      this.emit({ event: "button", name, pressed });
    }
    if (now >= this.longAt) {
      this.longAt = Infinity;
      if (pressed) this.emit({ event: "long-press", name });
    }
    this.deadline.set(Math.min(this.settlesAt, this.longAt));
  }

  close(): void {
    this.deadline.set(Infinity);
    this.input?.close();
  }
}
