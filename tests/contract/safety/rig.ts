/** What goes wrong round the firmware in a trial, and what the firmware may do about it. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { step } from "../subjects.js";

export const oneOf = fc.constantFrom;
export const often = (weight, arbitrary) => ({ weight, arbitrary });
export const bare = (...names) => names.map((name) => step(name));

/** A transfer fails before it reaches the chip, part of the way, or after all of it has. */
const reached = fc.oneof(oneOf(0, Infinity), oneOf(0, 1, 2, 3, Infinity), fc.nat(60));
const nth = fc.oneof(fc.nat(2), fc.nat(8), fc.nat(40)).map((n) => n + 1);
export const FAIL = step("fail", nth, reached);
export const OVERTAKE = step("overtake", nth, fc.nat(1));

/** More than any of the chips needs after a dip. */
const START_UP_MS = 21;
/** The ms after a dip: none, so that the next call finds the chip starting up, or enough. */
export const afterDip = oneOf(0, START_UP_MS, START_UP_MS, START_UP_MS);

/** A machine whose transfers can be made to fail, whether they read or write. */
export class Rig {
  /** How many transfers have failed, for any reason. */
  failures = 0;
  /** Whether a reset has come in the middle of a call. Then only the final picture is promised. */
  overtaken = false;
  #ambush = { countdown: 0, model: undefined };
  #countdown = 0;
  #reached = 0;

  constructor(machine) {
    this.machine = machine;
    const guard = this.#transfer.bind(this);
    this.I2C = class extends machine.I2C {
      write(...args) {
        return guard("failWrite", () => super.write(...args));
      }
      read(...args) {
        return guard("failRead", () => super.read(...args));
      }
      writeRead(...args) {
        return guard("failRead", () => super.writeRead(...args));
      }
    };
  }

  /** Fails the `nth` next transfer after `reached` bytes. 0 calls it off. */
  fail(nth, reached = 0) {
    this.#countdown = nth;
    this.#reached = reached;
  }

  /** Resets `model` just before the `nth` next transfer, which finds it started up again. */
  overtake(nth, model) {
    this.#ambush = { countdown: nth, model };
  }

  /** Ends every fault of the bus and of `models`, and lets a chip that has dipped start up. */
  mend(models) {
    this.fail(0);
    this.overtake(0);
    for (const model of models) {
      for (const fault of ["nack", "undervoltage", "overheat"]) model.endFault(fault);
    }
    this.machine.Timer.delay(START_UP_MS);
  }

  /** Tells whether `call` got through. It may throw only for a failed transfer, or as `refusal`. */
  attempt(call, refusal?) {
    const before = this.failures;
    try {
      call();
      return true;
    } catch (error) {
      if (error instanceof assert.AssertionError || error instanceof TypeError) throw error;
      if (this.failures === before && !this.overtaken && !refusal?.test(error.message)) throw error;
      return false;
    }
  }

  /** No datasheet was breached, and no LED overdriven, not even with an excuse. */
  assertClean() {
    if (this.overtaken) return;
    const { violations, unavoidable } = this.machine;
    const overdriven = unavoidable.filter(({ kind }) => /overcurrent|unregulated/.test(kind));
    const [first] = [...violations, ...overdriven];
    if (first) assert.fail(`${first.kind}: ${first.message}`);
  }

  /** The least and the most of each number that `look` gives, over the next `ms`. */
  extremes(look, ms, every) {
    const least = look();
    const most = [...least];
    for (let passed = 0; passed < ms; passed += every) {
      this.machine.run(every);
      look().forEach((value, i) => {
        least[i] = Math.min(least[i], value);
        most[i] = Math.max(most[i], value);
      });
    }
    return { least, most };
  }

  #transfer(arm, send) {
    if (this.#ambush.countdown > 0 && --this.#ambush.countdown === 0) {
      this.overtaken = true;
      this.#ambush.model.fault("power-cycle");
      this.machine.Timer.delay(START_UP_MS);
    }
    if (this.#countdown > 0 && --this.#countdown === 0) this.machine[arm](1, this.#reached);
    try {
      return send();
    } catch (error) {
      this.failures++;
      throw error;
    }
  }
}

export function assertBetween(value, [least, most], what) {
  if (value >= least - 1e-6 && value <= most + 1e-6) return;
  const wanted = least === most ? least : `${least} to ${most}`;
  assert.fail(`${what} is ${value} mA, not ${wanted}`);
}
