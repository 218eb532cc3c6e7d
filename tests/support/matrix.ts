/** An emulated AW20144 or AW9818 on a bench, with its standalone driver. */
import assert from "node:assert/strict";
import { AW20144 } from "../../modules/drivers/aw20144/aw20144.js";
import { AW9818 } from "../../modules/drivers/aw9818/aw9818.js";
import { AW20144Model } from "../../modules/emulator/chips/aw20144.js";
import { AW9818Model } from "../../modules/emulator/chips/aw9818.js";
import { Machine } from "../../modules/emulator/machine.js";
import { BUS, INTN } from "./aw20036.js";

export { BUS, cost, near, NOTHING_OPEN } from "./aw20036.js";

export const range = (count) => [...Array(count).keys()];

/** The channels that draw current. */
export function lit(model) {
  return model.currents().flatMap((mA, channel) => (mA > 0 ? [channel] : []));
}

/** Runs `test` under each reading of the vendor's document. A failure says which it was. */
export function underEach(readings, test) {
  for (const switches of readings) {
    try {
      test(switches);
    } catch (error) {
      throw new Error(`with ${JSON.stringify(switches)}: ${error.message}`, { cause: error });
    }
  }
}

function bench(Driver, model, wiring, makeOptions) {
  const machine = new Machine();
  machine.attach(model, { ...BUS, ...wiring });
  const events = [];
  const leds = new Driver({
    i2c: { io: machine.I2C, ...BUS },
    timer: machine.Timer,
    onFault: ({ kind }) => events.push(kind),
    onRecover: ({ kind }) => events.push(`${kind} over`),
    onError: (error) => events.push(error),
    ...makeOptions(machine, events),
  });
  const assertClean = () => assert.deepEqual(machine.violations, []);
  return { machine, model, leds, events, assertClean };
}

export function aw20144Bench(switches = {}, options = {}) {
  return bench(AW20144, new AW20144Model({ address: 0x20, ...switches }), {}, () => options);
}

/** `events` also gets the channel of each fade that ends. */
export function aw9818Bench(switches = {}, { intn = true, ...options } = {}) {
  const model = new AW9818Model({ address: 0x3a, ...switches });
  return bench(AW9818, model, { interrupt: INTN }, (machine, events) => ({
    interrupt: intn ? { io: machine.Digital, pin: INTN } : undefined,
    onDone: (channel) => events.push(channel),
    ...options,
  }));
}

/** An AW20144's average current in mA, by the formula in the vendor's documents. */
export function average(level, scale = 255, current = (40 * 127) / 255, lines = 8) {
  return current * (scale / 255) * (level / 256) * (15.9375 / 18 / lines);
}

/** A different level for each channel of an AW20144. */
export const SLOPE = range(144).map((channel) => channel + 50);
