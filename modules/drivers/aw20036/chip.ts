import { checkInteger, checkNumber } from "../../base/check.js";
import { Finding, type Chip, type ChipOptions, type ClockRole } from "../../base/chip.js";
import type { Breather } from "../../base/output.js";
import { Block } from "../../bus/block.js";
import { Registers } from "../../bus/registers.js";
import { byRoot, stepWithin } from "../shared/currents.js";
import { AW20036Breather, type BreathingPicture } from "./breather.js";
import {
  FADE_CODES,
  FADE_ROUNDING,
  fadeShare,
  PAIR_CODES,
  PAIR_ROUNDING,
  pairShare,
} from "./codes.js";
import { Core } from "./core.js";
import {
  BUS,
  CHANNELS,
  CLKSYS,
  CLOCK_ROLES,
  COLUMNS,
  COLUMN_DUTY,
  FADE_PAGE,
  FULL_DIM,
  IMAX,
  IMAX_SHIFT,
  LEDON,
  LEDS_PER_LEDON,
  OTIS,
  PAIR_PAGE,
  PAT_SHIFT,
  UVLOIS,
} from "./map.js";

const PAIR_ROOT_CODES = byRoot(PAIR_CODES);
const FADE_ROOT_CODES = byRoot(FADE_CODES);

/** As the last changed channel: PAT, DIM and the controllers must be sent as well. */
const EVERYTHING = 255;
const LAST_CHANNEL = CHANNELS - 1;
/** The parts of a frame that can be sent, in bytes: a channel, a pixel, four pixels. */
const PAIR_RUNGS = Object.freeze([2, 6, 24]);

/**
 * The AW20036 as the robot runs it. With full precision `levels` lies over the bytes of page 5, so
 * a frame goes out as the engine wrote it. With "fade" it is page 2, and every DIM stays at 63.
 */
export class AW20036Chip implements Chip, BreathingPicture {
  readonly levels: Uint8Array | Uint16Array;
  private readonly core: Core;
  /** Bit n is set if channel n has an LED: the six LEDON registers in one number. */
  private readonly fitted: number;
  /** The block under `levels`, and the block of page 5. With full precision they are one. */
  private readonly frame: Block;
  private readonly pairs: Block;
  /** From channels to bytes of `frame`. */
  private readonly shift: number;
  private patterns: AW20036Breather | undefined;
  /** The changed channels. The block could keep them, but for two more calls in every frame. */
  private first = EVERYTHING;
  private last = -1;
  private resting = false;

  constructor({ i2c, timer, current, channels, precision, burst }: ChipOptions) {
    checkNumber("current", current, 0, Infinity, "mA");
    for (const channel of channels) checkInteger("channel", channel, 0, LAST_CHANNEL);
    const registers = new Registers(BUS, i2c, burst);
    const fadeOnly = precision === "fade";
    const pairs = new Block(registers, PAIR_PAGE, 2 * CHANNELS, fadeOnly ? [] : PAIR_RUNGS);
    this.core = new Core(registers, timer);
    this.core.global = stepWithin(IMAX, current) << IMAX_SHIFT;
    this.fitted = channels.reduce(
      (bits, channel, i) => (channels.indexOf(channel) === i ? bits + 2 ** channel : bits),
      0,
    );
    this.pairs = pairs;
    this.shift = fadeOnly ? 0 : 1;
    if (fadeOnly) {
      pairs.bytes.fill(FULL_DIM);
      this.frame = new Block(registers, FADE_PAGE, CHANNELS);
      this.levels = this.frame.bytes;
    } else {
      this.frame = pairs;
      this.levels = new Uint16Array(pairs.bytes.buffer, pairs.bytes.byteOffset, CHANNELS);
    }
  }

  get peakCurrent(): number {
    return IMAX[this.core.global >> IMAX_SHIFT];
  }

  get duty(): number {
    return COLUMN_DUTY / COLUMNS;
  }

  get codes(): Uint8Array | Uint16Array {
    return this.shift ? PAIR_CODES : FADE_CODES;
  }

  get rootCodes(): readonly number[] {
    return this.shift ? PAIR_ROOT_CODES : FADE_ROOT_CODES;
  }

  get rounding(): number {
    return this.shift ? PAIR_ROUNDING : FADE_ROUNDING;
  }

  /** DIM arrives one byte before FADE, and the codes keep that to one step of DIM. */
  get overshoot(): number {
    return this.shift / FULL_DIM;
  }

  get breather(): Breather {
    return (this.patterns ??= new AW20036Breather(this.core, this));
  }

  share(code: number): number {
    return this.shift ? pairShare(code) : fadeShare(code);
  }

  touch(first: number, last: number): void {
    if (first < this.first) this.first = first;
    if (last > this.last) this.last = last;
  }

  /** A chip in standby, or one that the guard finds reset, takes no levels: they wait for `restore`. */
  flush(): void {
    if (this.last < 0) return;
    // Any page but 0 is the frame's own, and a steady frame cannot afford a call to learn that.
    if (this.core.registers.page < 1) {
      if (this.last !== EVERYTHING && !this.core.admit(this.shift ? PAIR_PAGE : FADE_PAGE)) return;
    }
    if (this.last - this.first === LAST_CHANNEL) this.frame.sendAll();
    else if (this.last === EVERYTHING) return this.sendEverything();
    else this.frame.send(this.first << this.shift, (this.last + 1) << this.shift);
    this.first = EVERYTHING;
    this.last = -1;
  }

  refresh(): void {
    this.stir();
    this.flush();
  }

  restore(clock: ClockRole): void {
    const core = this.core;
    this.resting = false;
    core.clock = CLOCK_ROLES.indexOf(clock);
    core.rebuild();
    this.patterns?.forget();
    this.connectChannels();
    core.wake();
    this.refresh();
  }

  sleep(): void {
    const core = this.core;
    core.sleep();
    core.clock = 0;
    if (core.watched) core.registers.write(CLKSYS, 0);
    else core.rebuild();
    this.resting = true;
  }

  check(): number {
    const core = this.core;
    if (this.resting) return !core.verify() && core.takeReset() ? Finding.lost : 0;
    const flags = core.inspect();
    if (core.active) return findings(flags);
    core.takeReset();
    return findings(flags) | Finding.lost;
  }

  service(): number {
    if (!this.core.verify()) return this.resting ? 0 : this.check();
    const masked = this.core.faults;
    const flags = this.core.readFlags();
    return findings(flags) | (flags & ~masked ? Finding.served : 0);
  }

  close(): void {
    this.core.registers.close();
  }

  attach(channel: number, controller: number, dim: number): void {
    // While it breathes, an LED's own FADE is 0. So it leaves through dark, never through a flash.
    this.levels[channel] = 0;
    this.pairs.bytes[2 * channel] = ((controller + 1) << PAT_SHIFT) | dim;
  }

  release(controller: number): void {
    const { bytes } = this.pairs;
    const source = controller + 1;
    for (let at = 0; at < 2 * CHANNELS; at += 2) {
      if (bytes[at] >> PAT_SHIFT !== source) continue;
      if (this.shift) this.levels[at >> 1] = 0;
      else bytes[at] = FULL_DIM;
    }
  }

  stir(): void {
    this.last = EVERYTHING;
  }

  private sendEverything(): void {
    const { core, pairs } = this;
    if (!core.active) return;
    if (!this.shift) {
      const { bytes } = pairs;
      const { levels } = this;
      for (let i = 0; i < CHANNELS; i++) bytes[2 * i + 1] = levels[i];
    }
    this.patterns?.lead();
    if (!core.admit(PAIR_PAGE)) return;
    pairs.sendAll();
    // Without DIM in a frame, page 5 is not the frame's own.
    if (!this.shift) core.registers.forget();
    this.patterns?.follow();
    this.first = EVERYTHING;
    this.last = -1;
  }

  private connectChannels(): void {
    for (let i = 0; i < CHANNELS / LEDS_PER_LEDON; i++) {
      const bits = (this.fitted / 2 ** (i * LEDS_PER_LEDON)) & (2 ** LEDS_PER_LEDON - 1);
      this.core.registers.write(LEDON + i, bits);
    }
  }
}

function findings(flags: number): number {
  return (flags & UVLOIS ? Finding.undervoltage : 0) | (flags & OTIS ? Finding.overheat : 0);
}
