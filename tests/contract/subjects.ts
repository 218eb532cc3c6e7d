/** The five chips as both contract suites see them, and the bench that they are tried on. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { Machine } from "../../modules/emulator/machine.js";
import { AW20036_SWITCHES, AW20036Model } from "../../modules/emulator/chips/aw20036.js";
import { AW20144_SWITCHES, AW20144Model } from "../../modules/emulator/chips/aw20144.js";
import { AW9106_SWITCHES, AW9106Model } from "../../modules/emulator/chips/aw9106.js";
import { AW9523B_SWITCHES, AW9523BModel } from "../../modules/emulator/chips/aw9523b.js";
import { AW9818_SWITCHES, AW9818Model } from "../../modules/emulator/chips/aw9818.js";

export const BUS = { data: 21, clock: 22 };
export const ENABLE = 25;
export const INTN = 26;

export const range = (count) => [...Array(count).keys()];

/**
 * Figures from the datasheets. `steps` are the current settings in mA, and `frame` is the cost of
 * all levels in transactions and bytes. The expanders sit at the address that starts dark.
 */
export const KINDS = {
  AW20036: {
    Model: AW20036Model,
    switches: AW20036_SWITCHES,
    address: 0x3a,
    channels: 36,
    steps: [3.3, 6.7, 10, 13.3, 20, 26.7, 30, 40, 53.3, 60, 80, 120, 160],
    frame: [1, 38],
  },
  AW20144: {
    Model: AW20144Model,
    switches: AW20144_SWITCHES,
    address: 0x20,
    channels: 144,
    steps: range(255).map((gain) => (40 * (gain + 1)) / 255),
    frame: [1, 146],
  },
  AW9818: {
    Model: AW9818Model,
    switches: AW9818_SWITCHES,
    address: 0x3a,
    channels: 77,
    steps: [10, 20, 30, 40],
    frame: [2, 82],
  },
  AW9523B: {
    Model: AW9523BModel,
    switches: AW9523B_SWITCHES,
    address: 0x5b,
    channels: 16,
    steps: [9.25, 18.5, 27.75, 37],
    frame: [1, 18],
    expander: true,
  },
  AW9106: {
    Model: AW9106Model,
    switches: AW9106_SWITCHES,
    address: 0x5b,
    channels: 6,
    steps: [10, 20, 30, 40],
    frame: [1, 8],
    expander: true,
  },
};

/** The largest of a chip's currents that is within `limit`, or else its smallest. */
export function stepFor({ steps }, limit) {
  return steps.findLast((mA) => mA <= limit) ?? steps[0];
}

/** Bursts on, limited and off; and off for a chip that turns out not to step its pointer. */
export const BURSTS = [
  { switches: {} },
  { switches: {}, burst: 5 },
  { switches: {}, burst: 1 },
  { switches: { autoIncrement: false }, burst: 1 },
];

const LIMITS = [undefined, 5, 1];

/** Each reading of the datasheet with each kind of burst. */
export function allSettings({ switches: [, ...readings] }) {
  return [
    ...BURSTS,
    ...readings.flatMap((switches) => LIMITS.map((burst) => ({ switches, burst }))),
  ];
}

/** A third of those: the default reading with each kind of burst, and each other with one. */
export function settingsOf({ switches: [, ...readings] }) {
  return [...BURSTS, ...readings.map((switches, i) => ({ switches, burst: LIMITS[i % 3] }))];
}

/** One emulated chip on a machine of its own. */
export class Bench {
  /** The most data bytes that one transaction has carried. */
  longest = 0;

  constructor(subject, { switches = {}, burst, wiring = {}, leds } = {}) {
    const { Model, address, channels, expander } = subject;
    this.subject = subject;
    this.burst = burst;
    this.leds = leds ?? range(channels);
    this.machine = new Machine({
      onTrace: ({ write, read }) => {
        this.longest = Math.max(this.longest, (write?.length ?? 0) - 1, read?.length ?? 0);
      },
    });
    this.model = new Model({ address, ...switches, ...(expander && { leds: this.leds }) });
    this.machine.attach(this.model, { ...BUS, interrupt: INTN, clockLine: "sync", ...wiring });
    this.i2c = { io: this.machine.I2C, ...BUS, hz: 400_000, address };
  }

  get asking() {
    return this.machine.level(INTN) === 0;
  }

  /** The transactions and bytes that `action` takes. */
  cost(action) {
    this.machine.resetTraffic();
    action();
    const { transactions, bytes } = this.machine.traffic;
    return [transactions, bytes];
  }

  /** Calls `look` after each byte that `action` writes. A failure is thrown here, past the driver. */
  watching(look, action) {
    let failure;
    this.model.onWrite = () => {
      try {
        look();
      } catch (error) {
        failure ??= error;
      }
    };
    action();
    this.model.onWrite = undefined;
    if (failure) throw failure;
  }

  /** `expected` has each channel's average current in mA, or undefined where any will do. */
  assertCurrents(expected) {
    this.model.currents().forEach((mA, channel) => {
      if (!(Math.abs(mA - expected[channel]) > 1e-6)) return;
      assert.fail(`channel ${channel} draws ${mA} mA, not ${expected[channel]}`);
    });
  }

  assertDark() {
    this.assertCurrents(Array(this.subject.channels).fill(0));
  }

  assertFree() {
    assert.deepEqual(this.machine.open, { i2c: 0, pins: 0, serial: 0, timers: 0 });
  }

  assertClean() {
    const messages = this.machine.violations.map(({ message }) => message);
    assert.deepEqual(messages, []);
    assert.ok(this.longest <= (this.burst ?? Infinity), `a burst had ${this.longest} bytes`);
  }

  /** Runs `action`, and tells whether it got through. Only a failure of the bus may stop it. */
  attempt(action) {
    try {
      action();
      return true;
    } catch (error) {
      if (!/ failed\b/.test(error.message) || error instanceof assert.AssertionError) throw error;
      return false;
    }
  }

  /** Calls off the failures that are still to come. */
  mend() {
    this.machine.failWrite(0);
    this.machine.failRead(0);
    this.model.endFault("nack");
  }
}

/** Runs `test` for each of `settings`. A failure says which one it was. */
export function forEachSetting(settings, test) {
  settings.forEach((setting, index) => {
    try {
      test(setting, index);
    } catch (error) {
      throw new Error(`with ${JSON.stringify(setting)}: ${error.message}`, { cause: error });
    }
  });
}

/** One step of a property test: a method's name, and its arguments. */
export const step = (name, ...args) => fc.tuple(fc.constant(name), ...args);

const upTo = (max) => fc.integer({ min: 1, max });

export const BUS_FAILURES = [
  step("failWrite", fc.oneof(upTo(3), upTo(40)), fc.oneof(fc.nat(3), fc.nat(150))),
  step("failRead", upTo(4)),
  step("nack", upTo(6)),
  step("wait", fc.nat(30)),
];

/** What those steps do. */
export function busFailures({ machine, model }) {
  return {
    failWrite: (nth, accepted) => machine.failWrite(nth, accepted),
    failRead: (nth) => machine.failRead(nth),
    nack: (ms) => model.fault("nack", ms),
    wait: (ms) => machine.run(ms),
  };
}

/** Tries `test` on seeded lists of `steps`, under each setting. RUNS=100 makes the search longer. */
export function forAnySequence(settings, steps, test) {
  const sequence = fc.array(fc.oneof(...steps), { minLength: 1, maxLength: 30, size: "max" });
  const numRuns = Number(process.env.RUNS ?? 2);
  forEachSetting(settings, (setting, seed) => {
    const property = fc.property(sequence, (list) => void test(setting, list));
    fc.assert(property, { seed, numRuns, includeErrorInReport: true });
  });
}
