import { checkBoolean, checkChoice, checkInteger } from "../../base/check.js";
import { checkObject, refuse } from "../../base/check.js";
import { freeze } from "../../base/freeze.js";
import type { BreathTimes } from "../../base/output.js";
import { checkOptions } from "../../bus/options.js";
import { Expander, type ExpanderKind } from "../expander/expander.js";
import type { ExpanderOptions, ExpanderSettings } from "../expander/expander.js";
import { checkPins } from "../expander/layout.js";
import { BreathingCore } from "./breathing.js";
import { checkFullScale, LAYOUT } from "./layout.js";
import { decodeTimes, encodeDelay, encodeTimes } from "./times.js";

export interface AW9106Settings extends ExpanderSettings {
  /** In ms, for all channels. Each becomes the chip's nearest, and one left out stays as it is. */
  readonly times?: Partial<BreathTimes>;
  /** DIM while a channel breathes. Only 255, the default, is known to give the peak it says. */
  readonly peak?: number;
}

export interface AW9106Options extends ExpanderOptions, AW9106Settings {
  /** The widest range in mA: 40 by default, 37 for the AW9106B. */
  readonly fullScale?: number;
  /** The timers' unit in ms: 256 by default, 315 for the AW9106C. */
  readonly timeUnit?: number;
  /** Insists on the ID that the B and C parts have. On the plain part, its register is reserved. */
  readonly identify?: boolean;
  /** "reset" is for a chip that blinks only once after a reset. It disturbs all pins. */
  readonly rearm?: "go" | "reset";
}

export interface BlinkOptions extends Partial<BreathTimes> {
  /** The default is every LED pin. */
  readonly channels?: readonly number[];
  /** How long each of `channels` waits before its first cycle, in ms. The default is 0. */
  readonly delays?: readonly number[];
}

export interface StopBlinkOptions {
  /** The default is every channel that blinks. */
  readonly channels?: readonly number[];
  /** Lets the present cycle end first. */
  readonly finish?: boolean;
}

/** The times that the chip will really use, in ms. */
export interface BlinkTimes extends BreathTimes {
  readonly period: number;
  readonly delays: readonly number[];
}

const PHASES = freeze(["rise", "on", "fall", "off"]);

function kindOf(options: AW9106Options): ExpanderKind<BreathingCore> {
  checkObject("AW9106 options", options);
  const identify = checkBoolean("identify", options.identify ?? false);
  const resets = checkChoice("rearm", options.rearm ?? "go", ["go", "reset"]) === 1;
  const unit = checkInteger("timeUnit", options.timeUnit ?? 256, 64, 1024);
  const resetTimer = resets ? options.timer : undefined;
  return {
    layout: LAYOUT,
    fullScale: checkFullScale(options.fullScale),
    options: ["fullScale", "timeUnit", "identify", "rearm"],
    settings: ["times", "peak"],
    makeCore: (registers) => new BreathingCore(registers, identify, unit, resetTimer),
  };
}

/**
 * The AW9106: six pins, each a `Digital`, part of a `DigitalBank`, or a constant-current LED sink
 * that can blink and fade by itself. OUTn is pin and channel n. `setLevel` ends a channel's blink
 * or fade.
 */
export class AW9106 extends Expander<BreathingCore, AW9106Settings> {
  constructor(options: AW9106Options) {
    super(kindOf(options), options);
  }

  /** The four times as the chip really uses them, in ms. */
  get times(): BreathTimes {
    return decodeTimes(this.core.timers, this.core.unit);
  }

  /**
   * Lets channels rise, stay on, fall and stay off for ever, with no bus traffic. Times that are
   * left out stay as they are. Channels that blink already start again, with their own delays.
   */
  blink(options: BlinkOptions = {}): BlinkTimes {
    const { core } = this;
    this.checkOpen();
    checkOptions("blink option", checkObject("options", options), [
      ...PHASES,
      "channels",
      "delays",
    ]);
    const channels = options.channels ?? LAYOUT.dims.filter((pin) => (core.leds >> pin) & 1);
    const pins = this.checkChannels(channels);
    if (pins === 0) throw new RangeError("blink needs a channel that is listed in the option leds");
    const delays = options.delays ?? channels.map(() => 0);
    if (!Array.isArray(delays) || delays.length !== channels.length) {
      refuse("delays", `a list of ${channels.length} times, one for each channel`, delays);
    }
    const codes = Array.from(delays, (ms, i) => encodeDelay(`delays[${i}]`, ms, core.unit));
    const timers = this.timersFor(options);
    if (timers === 0) {
      throw new RangeError(`blink needs rise, on, fall or off to be at least ${core.unit} ms`);
    }
    core.timers = timers;
    channels.forEach((channel, i) => (core.delays[channel] = codes[i]));
    core.blink(pins);
    this.flush();
    const { rise, on, fall, off } = this.times;
    const period = rise + on + fall + off;
    return { rise, on, fall, off, period, delays: codes.map((code) => code * core.unit) };
  }

  /** Stops channels that blink, and leaves them dark. */
  stopBlink(options: StopBlinkOptions = {}): void {
    this.checkOpen();
    checkOptions("stopBlink option", checkObject("options", options), ["channels", "finish"]);
    const { channels, finish = false } = options;
    const pins = channels === undefined ? this.core.leds : this.checkChannels(channels);
    this.core.stop(pins, checkBoolean("finish", finish));
    this.flush();
  }

  /** Fades a channel in over `rise`, and keeps it on. */
  fadeIn(channel: number): void {
    this.fade(channel, true);
  }

  /** Fades a channel out over `fall`. One that `fadeIn` has not lit goes dark at once. */
  fadeOut(channel: number): void {
    this.fade(channel, false);
  }

  protected override adopt(settings: AW9106Settings): void {
    const { core } = this;
    const { times = {} } = settings;
    checkOptions("time", checkObject("times", times), PHASES);
    const timers = this.timersFor(times);
    const peak = checkInteger("peak", settings.peak ?? core.peak, 0, 255);
    super.adopt(settings);
    core.timers = timers;
    core.peak = peak;
  }

  private fade(channel: number, on: boolean): void {
    this.checkLed(channel);
    try {
      this.core.fade(channel, on);
      this.core.flush();
    } finally {
      this.listener.update();
    }
  }

  private timersFor(given: Partial<BreathTimes>): number {
    const now = this.times;
    const { rise = now.rise, on = now.on, fall = now.fall, off = now.off } = given;
    return encodeTimes({ rise, on, fall, off }, this.core.unit);
  }

  private checkChannels(channels: readonly number[]): number {
    const pins = checkPins("channels", channels, LAYOUT);
    for (const channel of channels) this.checkLed(channel);
    return pins;
  }
}
