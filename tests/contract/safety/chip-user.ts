/** What the users of all five standalone drivers share. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { Machine } from "../../../modules/emulator/index.js";
import { BUS, ENABLE, INTN, range, step, stepFor } from "../subjects.js";
import { afterDip, assertBetween, bare, FAIL, often, oneOf, Rig } from "./rig.js";

export const CHIP_SETUP = { pins: fc.boolean(), burst: oneOf(undefined, undefined, 5, 1) };

export const CHIP_STEPS = [
  often(5, step("flush")),
  often(4, step("dip", afterDip)),
  often(3, FAIL),
  often(2, step("wait", oneOf(1, 30, 300, 1100))),
  often(2, step("wake")),
  step("nack", oneOf(1, 6)),
  ...bare("poll", "sleep", "clear", "reset", "shutDown", "restart", "inspect", "rest"),
];

/**
 * A subclass supplies `forget`, which starts its account afresh; `ceiling(channel)`, the most mA
 * that the settings allow; `mayLight(channel)`; and `expected(channel)`, the range of its average.
 */
export class ChipUser {
  /** Whether a fault of the chip may have spoilt the picture, until a poll. */
  spoilt = false;
  /** Whether a reset waits to be reported. */
  owed = false;
  /** Whether levels or the like wait for a flush. */
  unsent = false;
  dips = 0;
  /** `rig.failures` when the chip was last known to hold its set-up. */
  #soundAt = 0;

  constructor(subject, setup, rig = new Rig(new Machine()), wiring = {}) {
    const { switches, pins, address = subject.address, leds } = setup;
    Object.assign(this, { subject, setup, rig, machine: rig.machine });
    this.channels = range(subject.channels);
    // Who turns bursts off may have a chip that does not step its pointer.
    const autoIncrement = setup.burst !== 1;
    this.model = new subject.Model({ address, autoIncrement, ...switches, ...(leds && { leds }) });
    const enable = pins ? ENABLE : undefined;
    this.machine.attach(this.model, { ...BUS, enable, interrupt: INTN, ...wiring });
    // An LED that is lit and should go dark may pass through any level on its way.
    this.model.peakLimit = (channel, before) =>
      before > 0 || (this.on && this.mayLight(channel)) ? this.ceiling(channel) : 0;
  }

  get on() {
    return !this.asleep && !this.down;
  }

  /** Whether nothing can have spoilt the picture since it was last put right. */
  get trusty() {
    return !this.spoilt && !this.rig.overtaken;
  }

  /** The step of current that the chip has for what was asked, in mA. */
  get current() {
    return stepFor(this.subject, this.mA);
  }

  options() {
    const { subject, setup, rig, machine } = this;
    const options = {
      i2c: { io: rig.I2C, ...BUS, address: this.model.address },
      timer: machine.Timer,
      burst: setup.burst,
      current: this.mA,
      onError: (error) => {
        if ((rig.failures === 0 && !rig.overtaken) || error instanceof TypeError)
          this.stray ??= error;
      },
    };
    const pin = (pin) => ({ io: machine.Digital, pin });
    if (setup.pins) options[subject.expander ? "reset" : "enable"] = pin(ENABLE);
    if (setup.pins && !subject.polled) options.interrupt = pin(INTN);
    return options;
  }

  open() {
    Object.assign(this, { asleep: false, down: false, mA: 10, owed: false });
    this.forget();
    this.driver = new this.subject.Driver(this.options());
    this.sound();
    return this;
  }

  /** What was asked stands even if the call throws: the change stays pending. */
  call(action) {
    return this.rig.attempt(() => action(this.driver), this.down ? /shut down/ : undefined);
  }

  /** A call that only changes the shadow. */
  set(action) {
    action(this.driver);
    this.unsent = true;
  }

  /** A call that sends all that is pending. */
  send(action) {
    this.unsent = false;
    const done = this.call(action);
    if (done && this.trusty) this.look();
    return done;
  }

  /** The chip holds all that it should. */
  sound() {
    this.spoilt = false;
    this.#soundAt = this.rig.failures;
  }

  reported() {
    if (this.dips === 0 && !this.rig.overtaken)
      this.stray ??= new Error("a reset was reported, but there was none");
    this.owed = false;
  }

  look(settled = false) {
    this.model.currents().forEach((mA, channel) => {
      assertBetween(mA, this.on ? this.expected(channel, settled) : [0, 0], `channel ${channel}`);
    });
  }

  // The faults.

  dip(ms) {
    // After a failed call the chip may hold no set-up, and then it has none to lose.
    this.owed ||= this.rig.failures === this.#soundAt && !this.down;
    this.dips++;
    this.spoilt = true;
    this.model.fault("power-cycle");
    this.machine.run(ms);
  }

  fail(nth, reached) {
    this.rig.fail(nth, reached);
  }

  overtake(nth) {
    this.rig.overtake(nth, this.model);
  }

  nack(ms) {
    this.model.fault("nack", ms);
  }

  wait(ms) {
    this.machine.run(ms);
  }

  // The calls.

  flush() {
    this.send((driver) => driver.flush());
  }

  sleep() {
    this.asleep = true;
    this.call((driver) => driver.sleep());
  }

  wake() {
    this.asleep = this.down = false;
    this.call((driver) => driver.wake());
  }

  /** Like a shut-down or a restart, it overtakes a reset that nobody has heard of. */
  reset() {
    this.down = this.owed = false;
    this.call((driver) => driver.reset());
  }

  shutDown() {
    if (!this.setup.pins) return;
    this.down = true;
    this.owed = false;
    this.lowering(() => this.call((driver) => driver.shutDown()));
  }

  /** Runs a call that lowers the enable pin. The AW20144's user has more to do then. */
  lowering(action) {
    action();
  }

  /** Closes the driver, and opens another on whatever the chip then holds. */
  restart() {
    this.close();
    this.rig.mend([this.model]);
    this.open();
  }

  close() {
    const { failures } = this.rig;
    this.lowering(() => this.driver.close(), 1);
    assert.deepEqual(this.machine.open, { i2c: 0, pins: 0, serial: 0, timers: 0 });
    this.asleep = true;
    if (this.rig.failures === failures && !this.rig.overtaken) this.look();
  }

  /** The faults end, one poll runs, and the chip must show what was asked. */
  rest() {
    // A poll is no flush: what was set and never flushed need not show before one.
    if (this.unsent) this.flush();
    this.rig.mend([this.model]);
    this.poll();
    this.judge();
  }

  finish() {
    this.rest();
    this.wake();
    this.judge();
  }

  judge() {
    assert.ok(!this.owed || this.rig.overtaken, "a reset has not been reported");
    this.look();
    if (this.on) this.lookOverTime();
    if (this.stray) throw this.stray;
  }
}
