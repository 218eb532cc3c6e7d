/** An emulated AW9523B or AW9106 with a driver on it. */
import assert from "node:assert/strict";
import { AW9106 } from "../../modules/drivers/aw9106/aw9106.js";
import { AW9106Chip } from "../../modules/drivers/aw9106/chip.js";
import { AW9523B } from "../../modules/drivers/aw9523b/aw9523b.js";
import { AW9523BChip } from "../../modules/drivers/aw9523b/chip.js";
import { AW9106Model } from "../../modules/emulator/chips/aw9106.js";
import { AW9523BModel } from "../../modules/emulator/chips/aw9523b.js";
import { Machine } from "../../modules/emulator/machine.js";

export const RESET_PIN = 25;
export const INTN = 26;
export const ADDRESSES = [0x58, 0x59, 0x5a, 0x5b];
export const NOTHING_OPEN = { i2c: 0, pins: 0, serial: 0, timers: 0 };

/** `drain` and `drain2` lie in the port that can be open drain, `push` and `push2` in the other. */
export const KINDS = [
  {
    name: "AW9523B",
    Driver: AW9523B,
    Chip: AW9523BChip,
    Model: AW9523BModel,
    pins: [...Array(16).keys()],
    ranges: [37, 27.75, 18.5, 9.25],
    drain: 2,
    drain2: 5,
    push: 9,
    push2: 14,
    resetPin: "RSTN",
    readings: [{}, { sinkNeedsOutput: true }],
  },
  {
    name: "AW9106",
    Driver: AW9106,
    Chip: AW9106Chip,
    Model: AW9106Model,
    pins: [...Array(6).keys()],
    ranges: [40, 30, 20, 10],
    drain: 4,
    drain2: 5,
    push: 1,
    push2: 3,
    resetPin: "SHDN",
    readings: [{}, { junkBits: true, id: 0, breathTakesGpio: true }],
  },
];

/** What is not known of the interrupt logic. */
export const INTERRUPT_READINGS = [
  {},
  { burstClears: "none", requestStays: false },
  { burstClears: "second", directionRequests: false, floating: 0 },
];

export function bench(kind, { address = 0x5b, resetWired = false, ...switches } = {}) {
  const trace = [];
  const machine = new Machine({ onTrace: (record) => trace.push(record) });
  const wiring = { data: 21, clock: 22, interrupt: INTN };
  const model = new kind.Model({ address, ...switches });
  machine.attach(model, resetWired ? { ...wiring, enable: RESET_PIN } : wiring);
  const host = { i2c: { io: machine.I2C, data: 21, clock: 22, address }, timer: machine.Timer };
  const errors = [];
  return {
    machine,
    model,
    trace,
    errors,
    interrupt: { io: machine.Digital, pin: INTN },
    open: (options = {}) =>
      new kind.Driver({
        ...host,
        ...(resetWired && { reset: { io: machine.Digital, pin: RESET_PIN } }),
        onError: (error) => errors.push(error),
        ...options,
      }),
    openChip: (options = {}) =>
      new kind.Chip({ ...host, current: 20, channels: [], precision: "full", ...options }),
    /** Writes registers as an earlier program would have. */
    poke(...writes) {
      const i2c = new machine.I2C({ data: 21, clock: 22, hz: 400_000, address });
      for (const bytes of writes) i2c.write(Uint8Array.from(bytes));
      i2c.close();
    },
    /** The transactions and bytes that `action` takes. */
    cost(action) {
      machine.resetTraffic();
      action();
      return [machine.traffic.transactions, machine.traffic.bytes];
    },
    /** A dip in the supply, and the time that the chip takes to start again. */
    dip() {
      model.fault("power-cycle");
      machine.run(25);
    },
    /** Changes a pin from outside, and gives the firmware time to notice. */
    press(pin, level, ms = 1) {
      model.drive(pin, level);
      machine.run(ms);
    },
    /** The highest current of any LED after any byte from now on. */
    watchPeak() {
      const seen = { peak: 0 };
      model.onWrite = () => (seen.peak = Math.max(seen.peak, ...model.currents()));
      return seen;
    },
    assertClean() {
      assert.deepEqual([...machine.violations, ...errors], []);
    },
  };
}

/** Opens an input, and logs each `onReadable` as [pin, level]. */
export function listen(chip, pin, events, options = {}) {
  const { Digital } = chip;
  return new Digital({
    pin,
    mode: Digital.Input,
    edge: Digital.Rising | Digital.Falling,
    onReadable() {
      events.push([pin, this.read()]);
    },
    ...options,
  });
}

export function assertCurrents(model, expected, tolerance = 1e-9) {
  const currents = model.currents();
  const near = currents.every((mA, pin) => Math.abs(mA - (expected[pin] ?? 0)) <= tolerance);
  assert.ok(near, `the currents are ${currents}, not ${JSON.stringify(expected)}`);
}
