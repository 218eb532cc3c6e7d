/** A user of an expander, with LEDs that have no resistors, outputs and buttons. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { BUS, ENABLE, step } from "../subjects.js";
import { ChipUser } from "./chip-user.js";
import { Input } from "./input.js";
import { bare, often, oneOf } from "./rig.js";

/** In ms: more than a poll's interval after its back-off. */
const LONGEST_SILENCE = 600;

/** Steps name a pin by its place in a user's `lamps` or `gpios`. Both lists span both ports. */
export const place = fc.nat(2);
const bit = oneOf(0, 1);

export const EXPANDER_SETUP = {
  address: oneOf(0x5b, 0x5b, 0x58, 0x59, 0x5a),
  start: oneOf("keep", "keep", "reset"),
  used: fc.boolean(),
};

export const EXPANDER_STEPS = [
  often(4, step("setLevel", place, oneOf(0, 1, 128, 255))),
  often(2, step("setCurrent", oneOf(10, 20, 37))),
  often(2, step("setLeds", fc.subarray([0, 1, 2]))),
  often(4, step("openOutput", place, oneOf("Output", "OutputOpenDrain"), bit, fc.boolean())),
  often(4, step("openInput", place, oneOf([0, 1], [0], [1]), fc.boolean())),
  often(8, step("use", place, bit)),
  often(4, step("press", place, oneOf(0, 1, 30))),
  often(2, step("useAfterDip", place, bit)),
  step("closePin", place),
  ...bare("setPushPull", "calm", "calm"),
];

export class ExpanderUser extends ChipUser {
  /** By pin, the level from outside. Inputs have a pull-up and a button. */
  outside = [];

  constructor(subject, setup, lamps, gpios, startsHigh) {
    // Any reset drives the other pins low, so their LEDs have resistors.
    super(subject, { ...setup, leds: lamps.filter(startsHigh) });
    Object.assign(this, { lamps, gpios });
    for (const pin of gpios) this.model.drive(pin, (this.outside[pin] = 1));
    if (setup.used) this.leaveUsed();
  }

  /** As an earlier program may leave the chip: every pin a lit LED, with its latch low. */
  leaveUsed() {
    const { machine, model } = this;
    const { peakLimit } = model;
    model.peakLimit = undefined;
    machine.drive(ENABLE, 1);
    machine.run(1);
    const i2c = new machine.I2C({ ...BUS, hz: 400_000, address: model.address });
    for (const register of [0x12, 0x13, 0x02, 0x03]) i2c.write(Uint8Array.of(register, 0));
    for (const channel of this.channels) i2c.write(Uint8Array.of(0x20 + channel, 50));
    i2c.close();
    model.peakLimit = peakLimit;
  }

  forget() {
    this.leds = this.lamps;
    this.levels = this.channels.map(() => 0);
    /** By pin, what is open: its `io`, and an `input` or the `value` of an output. */
    this.opened = new Map();
  }

  options() {
    return { ...super.options(), leds: this.leds, start: this.setup.start };
  }

  ceiling() {
    return this.current;
  }

  mayLight(pin) {
    return this.levels[pin] > 0;
  }

  expected(pin) {
    const mA = this.current * this.subject.share(this.levels[pin]);
    return [mA, mA];
  }

  darken(pin) {
    this.levels[pin] = 0;
  }

  look(settled?) {
    super.look(settled);
    for (const [pin, { input, value, mode }] of this.opened) {
      if (input || this.down) continue;
      const high = mode === "Output" ? "high" : "hi-z";
      assert.equal(this.model.pinState(pin), value ? high : "low", `output ${pin}`);
    }
  }

  lookOverTime() {
    this.calm();
  }

  /** Transfers stop failing, and time passes. Only a reset may keep an event back after that. */
  calm() {
    this.rig.mend([this.model]);
    this.machine.run(LONGEST_SILENCE);
    if (!this.trusty || this.down) return;
    for (const { input } of this.opened.values()) input?.settle();
  }

  poll() {
    const done = this.call((driver) => driver.poll() && this.reported());
    if (done) this.sound();
  }

  /** A reset that is not followed through leaves INTN mute, as a dip does. */
  reset() {
    const { failures } = this.rig;
    super.reset();
    this.spoilt ||= this.rig.failures > failures;
  }

  wake() {
    const { down } = this;
    const { failures } = this.rig;
    super.wake();
    this.spoilt ||= down && this.rig.failures > failures;
  }

  clear() {
    for (const pin of this.leds) this.darken(pin);
    this.send((driver) => driver.clear());
  }

  close() {
    for (const { input } of this.rig.overtaken ? [] : this.opened.values())
      input?.assertNoneInvented();
    this.opened.clear();
    super.close();
  }

  inspect() {
    const { current, straps } = this.driver;
    assert.equal(current, this.current);
    for (const pin of this.setup.leds) assert.ok((straps >> pin) & 1);
  }

  setLevel(place, level) {
    const pin = this.lamps[place];
    if (!this.leds.includes(pin)) return;
    this.darken(pin);
    this.levels[pin] = level;
    this.set((driver) => driver.setLevel(pin, level));
  }

  configure(settings) {
    this.send((driver) => driver.configure(settings));
  }

  setCurrent(mA) {
    this.mA = mA;
    this.configure({ current: mA });
  }

  setLeds(places) {
    this.leds = places.map((place) => this.lamps[place]);
    for (const pin of this.lamps) if (!this.leds.includes(pin)) this.darken(pin);
    this.configure({ leds: this.leds });
  }

  setPushPull() {
    this.configure({ pushPull: true });
  }

  /** Opens a pin as a `Digital` or as a bank of one, whose values are masks. */
  openPin(pin, bank, about, options) {
    if (this.opened.has(pin)) return;
    const shift = bank ? pin : 0;
    const { value = 0, mode, input } = about;
    this.call(({ Digital, DigitalBank }) => {
      const common = { mode: Digital[mode], initialValue: value << shift, ...options };
      const [falls, rises] = [0, 1].map((level) => Number(input?.levels.includes(level) ?? 0));
      const io = bank
        ? new DigitalBank({ ...common, pins: 1 << pin, rises: rises << pin, falls: falls << pin })
        : new Digital({ ...common, pin, edge: rises * Digital.Rising + falls * Digital.Falling });
      this.opened.set(pin, { ...about, io, shift });
    });
  }

  openOutput(place, mode, value, bank) {
    this.openPin(this.gpios[place], bank, { mode, value });
  }

  openInput(place, levels, bank) {
    const pin = this.gpios[place];
    const input = new Input(`pin ${pin}`, this.outside[pin], levels);
    this.openPin(pin, bank, { mode: "Input", input }, { onReadable: () => input.heard() });
  }

  /** Reads an input, or writes `value` to an output. */
  use(place, value) {
    const pin = this.gpios[place];
    const open = this.opened.get(pin);
    if (open === undefined) return;
    const { io, input, shift } = open;
    assert.equal(io.format, "number");
    if (!input) open.value = value;
    this.call(() => {
      if (!input) return io.write(value << shift);
      const level = io.read() >> shift;
      assert.ok(level === this.outside[pin] || this.rig.overtaken, `pin ${pin} was read wrongly`);
    });
  }

  useAfterDip(place, value) {
    this.use(place, value ^ 1);
    this.dip(21);
    this.use(place, value);
  }

  closePin(place) {
    const pin = this.gpios[place];
    if (!this.rig.overtaken) this.opened.get(pin)?.input?.assertNoneInvented();
    this.opened.get(pin)?.io.close();
    this.opened.delete(pin);
  }

  /** Presses or releases a button, for at least the chip's own filter time. */
  press(place, ms) {
    const pin = this.gpios[place];
    const level = (this.outside[pin] ^= 1);
    this.opened.get(pin)?.input?.moved(level);
    this.model.drive(pin, level);
    this.machine.run(ms + 0.01);
  }
}

export class AW9523BUser extends ExpanderUser {
  static steps = EXPANDER_STEPS;

  constructor(subject, setup) {
    // AD0 sets the lower half of each port, and AD1 the upper.
    const startsHigh = (pin) => setup.address & (pin & 4 ? 2 : 1);
    super(subject, setup, [0, 5, 8], [3, 4, 9], startsHigh);
  }
}
