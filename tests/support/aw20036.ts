/** Emulated AW20036 on a bench, and what the datasheet says they should draw. */
import assert from "node:assert/strict";
import { AW20036 } from "../../modules/drivers/aw20036/aw20036.js";
import { AW20036Model } from "../../modules/emulator/chips/aw20036.js";
import { Machine } from "../../modules/emulator/machine.js";

export const BUS = { data: 21, clock: 22 };
export const HWEN = 25;
export const INTN = 26;
export const NOTHING_OPEN = { i2c: 0, pins: 0, serial: 0, timers: 0 };
export const ALL = Array.from({ length: 36 }, (_, channel) => channel);
export const DARK = ALL.map(() => 0);
/** A different level for each channel. */
export const RAMP = ALL.map((channel) => 7 * channel + 3);

/** An LED's peak current in mA. */
export function peak(fade, dim = 63, imax = 20) {
  return fade === 0 ? 0 : (imax * dim * (fade + 1)) / 63 / 256;
}

export function near(actual, expected, tolerance = 1e-9) {
  const [found, wanted] = [[actual].flat(), [expected].flat()];
  assert.equal(found.length, wanted.length);
  wanted.forEach((value, i) => {
    assert.ok(Math.abs(found[i] - value) <= tolerance, `[${i}] is ${found[i]}, not ${value}`);
  });
}

/** The transactions and bytes that `action` puts on the bus. */
export function cost(machine, action) {
  machine.resetTraffic();
  action();
  return [machine.traffic.transactions, machine.traffic.bytes];
}

/** Each channel's highest peak current after any byte that `action` writes. */
export function highestDuring(model, action) {
  let highest = DARK;
  model.onWrite = () => (highest = model.peaks().map((now, i) => Math.max(now, highest[i])));
  action();
  model.onWrite = undefined;
  return highest;
}

/** One chip, with HWEN and INTN wired unless `wiring` says otherwise. */
export function bench(switches = {}, wiring = { enable: HWEN, interrupt: INTN }) {
  const machine = new Machine();
  const model = machine.attach(new AW20036Model({ address: 0x3a, ...switches }), {
    ...BUS,
    ...wiring,
  });
  const events = [];
  const pin = (number) => number && { io: machine.Digital, pin: number };
  const open = (options = {}) =>
    new AW20036({
      i2c: { io: machine.I2C, ...BUS },
      timer: machine.Timer,
      enable: pin(wiring.enable),
      interrupt: pin(wiring.interrupt),
      onFault: ({ kind }) => events.push(kind),
      onRecover: ({ kind }) => events.push(`${kind} over`),
      onError: (error) => events.push(error),
      ...options,
    });
  return { machine, model, events, open };
}

/** A bench whose chip shows `RAMP`. */
export function litBench(switches, wiring, options) {
  const parts = bench(switches, wiring);
  const leds = parts.open(options);
  leds.setLevels(RAMP);
  leds.flush();
  return { ...parts, leds };
}

export function assertRamp({ model, machine }) {
  near(
    model.peaks(),
    RAMP.map((fade) => peak(fade)),
  );
  assert.deepEqual(machine.violations, []);
}
