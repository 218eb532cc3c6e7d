/** The five standalone drivers, each on the model of its chip. */
import { AW20036 } from "../../modules/drivers/aw20036/aw20036.js";
import { AW20144 } from "../../modules/drivers/aw20144/aw20144.js";
import { AW9106 } from "../../modules/drivers/aw9106/aw9106.js";
import { AW9523B } from "../../modules/drivers/aw9523b/aw9523b.js";
import { AW9818 } from "../../modules/drivers/aw9818/aw9818.js";
import { Bench, ENABLE, INTN, KINDS, stepFor } from "./subjects.js";

const TIMES = { rise: 260, on: 260, fall: 260, off: 260 };

function playPattern(driver, channels) {
  driver.patterns[0].assign(channels);
  driver.patterns[0].play(TIMES);
}

function pulse(driver, channels) {
  driver.configure({ mode: "full" });
  for (const channel of channels) driver.pulse(channel, 4000, Infinity);
  driver.flush();
}

/**
 * `share` is the average current at a level over the current setting, by the datasheet's formula.
 * `animate` leaves the chip doing by itself whatever it can.
 */
export const DRIVERS = [
  {
    name: "AW20036",
    Driver: AW20036,
    pinName: "HWEN",
    top: 255,
    share: (level) => (level && (level + 1) / 256) * (592 / 600.5 / 3),
    animate: playPattern,
  },
  {
    name: "AW20144",
    Driver: AW20144,
    pinName: "EN",
    top: 255,
    share: (level) => (level / 256) * (15.9375 / 18 / 8),
    animate: playPattern,
    polled: true,
    // With EN low it may go on answering.
    silentWhenDisabled: { enableLow: "silent" },
  },
  {
    name: "AW9818",
    Driver: AW9818,
    pinName: "SHDN",
    top: 63,
    share: (level) => level / 63 / 7,
    animate: pulse,
  },
  {
    name: "AW9523B",
    Driver: AW9523B,
    pinName: "RSTN",
    top: 255,
    share: (level) => level / 255,
    animate: () => {},
  },
  {
    name: "AW9106",
    Driver: AW9106,
    pinName: "SHDN",
    top: 255,
    share: (level) => level / 255,
    animate: (driver) => driver.blink(TIMES),
  },
].map((subject) => ({ ...KINDS[subject.name], ...subject }));

export class DriverBench extends Bench {
  asked = Array(this.subject.channels).fill(0);
  /** The current that was asked for, in mA. */
  limit = 20;

  /** With `pins`, the driver has the chip's enable pin, which starts low, and its INTN. */
  constructor(subject, { pins = false, ...setting } = {}) {
    super(subject, { ...setting, wiring: pins ? { enable: ENABLE } : {} });
    const { Digital, Timer } = this.machine;
    this.options = { i2c: this.i2c, timer: Timer, burst: setting.burst };
    if (pins) this.options[subject.expander ? "reset" : "enable"] = { io: Digital, pin: ENABLE };
    if (pins && !subject.polled) this.options.interrupt = { io: Digital, pin: INTN };
  }

  open(options = {}) {
    const { Driver, expander } = this.subject;
    const leds = expander && { leds: this.leds };
    this.driver = new Driver({ ...this.options, ...leds, current: this.limit, ...options });
    this.asked.fill(0);
    return this;
  }

  set(channel, level) {
    this.driver.setLevel(channel, level);
    this.asked[channel] = level;
  }

  /** Shows a picture in which all LEDs are lit, and as many differ as the chip has levels. */
  show(variant = 0) {
    for (const led of this.leds) this.set(led, 1 + ((led + variant * 11) % this.subject.top));
    this.driver.flush();
    return this;
  }

  assertPicture() {
    const current = stepFor(this.subject, this.limit);
    this.assertCurrents(this.asked.map((level) => this.subject.share(level) * current));
  }
}
