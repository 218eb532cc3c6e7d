import type { Timer } from "../../base/io.js";
import type { Registers } from "../../bus/registers.js";
import { Core } from "../expander/core.js";
import { CTL, EN_BRE, GO, OUTPUT } from "../expander/layout.js";
import { LAYOUT } from "./layout.js";

const FADE_TMR = 0x15;
const FULL_TMR = 0x16;
const DLY = 0x17;

/**
 * The core with BLINK and SMART-FADE. A breathing pin's own level is 0, and DIM holds `peak` only
 * while the pin breathes: that looks the same whether or not DIM scales the breath, and never
 * flashes on the way in or out.
 */
export class BreathingCore extends Core {
  /** The timers' unit, in ms. */
  readonly unit: number;
  /** The wanted FADE_TMR and FULL_TMR, as `encodeTimes` packs them. */
  timers = 0;
  readonly delays = new Uint8Array(6);
  peak = 255;
  #blinking = 0;
  #fading = 0;
  /** The fading pins that are to be on. */
  #lit = 0;
  /** The pins that blink to the end of their cycle, and then stay dark. */
  #finishing = 0;
  /** Given for a chip whose GO works only once after a reset. */
  readonly #resetTimer: Timer | undefined;
  #spent = true;

  constructor(registers: Registers, identify: boolean, unit: number, resetTimer?: Timer) {
    super(LAYOUT, registers, identify);
    this.unit = unit;
    this.#resetTimer = resetTimer;
  }

  /** Pins that blink already start again with the new ones, since GO may restart them anyway. */
  blink(pins: number): void {
    const all = this.#blinking | pins;
    this.steady(all);
    this.#blinking = all;
    this.config |= all;
    this.pending = true;
  }

  /** Stops blinking pins at once, or at the end of their cycle. */
  stop(pins: number, finish: boolean): void {
    if (!finish) return this.steady(pins & (this.#blinking | this.#finishing));
    pins &= this.#blinking;
    this.#blinking &= ~pins;
    this.#finishing |= pins & this.breathing;
    this.config &= ~pins;
    if (pins) this.pending = true;
  }

  /** Starts a fade at once. A pin that was not fading before starts from dark. */
  fade(pin: number, on: boolean): void {
    const bit = 1 << pin;
    if ((this.#fading & bit) === 0) {
      this.steady(bit);
      this.#fading |= bit;
      this.pending = true;
    }
    this.#lit = on ? this.#lit | bit : this.#lit & ~bit;
    if (!this.asleep) this.sendBits(OUTPUT, bit, this.#lit);
  }

  override setLevel(pin: number, level: number): void {
    if ((this.wanted() >> pin) & 1) this.steady(1 << pin);
    super.setLevel(pin, level);
  }

  override setLeds(pins: number): void {
    this.steady(this.leds & ~pins);
    super.setLeds(pins);
  }

  override clear(): void {
    this.steady(this.leds);
  }

  override forget(): void {
    super.forget();
    this.halt(this.breathing);
  }

  override reset(timer: Timer): void {
    super.reset(timer);
    this.#spent = false;
  }

  protected override arrange(): void {
    const { ports } = this;
    if (this.asleep) this.halt(this.breathing);
    const starts = this.asleep ? 0 : this.#blinking & ~this.breathing;
    if (starts && this.#spent && this.#resetTimer) this.reset(this.#resetTimer);
    const wanted = this.asleep ? 0 : this.wanted();
    const entering = wanted & ~this.breathing;
    // While pins blink, GO stays set in each write of CTL, in case clearing it would stop them.
    if ((this.breathing & ~this.#fading) === 0) ports.trigger = 0;

    this.fill(this.breathing, this.peak);
    super.arrange();
    ports.change(OUTPUT, entering, 0);
    ports.put(FADE_TMR, this.timers & 0xff);
    ports.put(FULL_TMR, this.timers >> 8);
    for (let pin = 0; starts >> pin; pin++) {
      if ((starts >> pin) & 1) ports.put(DLY + pin, this.delays[pin]);
    }
    ports.put(EN_BRE, wanted);
    if (starts) this.go();
    this.breathing = wanted;
    this.fill(entering, this.peak);
    this.sendLevels();
    ports.change(OUTPUT, wanted & this.#fading, this.#lit);
  }

  private wanted(): number {
    return this.#blinking | this.#fading | this.#finishing;
  }

  /** Ends any breathing of `pins`, and leaves them dark. */
  private steady(pins: number): void {
    if (pins & (this.wanted() | this.breathing)) this.pending = true;
    this.#blinking &= ~pins;
    this.#fading &= ~pins;
    this.config &= ~pins;
    this.halt(pins);
  }

  /** The only way out of `breathing`. A pin that has stopped shows its DIM, so `peak` must go too. */
  private halt(pins: number): void {
    this.#finishing &= ~pins;
    this.breathing &= ~pins;
    this.fill(pins, 0);
  }

  /** Writes 0 and then 1, which starts the chip whether or not GO has cleared itself. */
  private go(): void {
    const { ports } = this;
    const control = ports.get(CTL);
    ports.trigger = 0;
    ports.force(CTL, control);
    ports.trigger = GO;
    this.#spent = true;
    ports.force(CTL, control);
  }
}
