/** One chip model on a machine, reached by raw I2C: no driver is involved. */
import assert from "node:assert/strict";
import { Machine } from "../../modules/emulator/machine.js";

const WIRING = { data: 21, clock: 22, enable: 25, interrupt: 26, clockLine: "clkio" };

export function bareChip(model, machine = new Machine()) {
  machine.drive(WIRING.enable, 1);
  machine.attach(model, WIRING);
  const i2c = new machine.I2C({ ...WIRING, hz: 400_000, address: model.address });
  return {
    machine,
    model,
    write: (...bytes) => i2c.write(Uint8Array.from(bytes)),
    read(register, count = 1) {
      const bytes = new Uint8Array(count);
      i2c.writeRead(Uint8Array.of(register), bytes);
      return count === 1 ? bytes[0] : [...bytes];
    },
    /** Holds the enable pin low for `us`, and lets the chip start up. */
    pulse(us) {
      machine.drive(WIRING.enable, 0);
      machine.run(us / 1000);
      machine.drive(WIRING.enable, 1);
      machine.run(1);
    },
    enable: (level) => machine.drive(WIRING.enable, level),
    asking: () => machine.level(WIRING.interrupt) === 0,
    kinds: () => machine.violations.map(({ kind }) => kind),
  };
}

export function assertNear(actual, expected, tolerance = 1e-9) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
}
