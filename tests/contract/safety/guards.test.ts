/** The trials can fail: with each guard taken out, they find the harm that it is there to prevent. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { Core as ExpanderCore } from "../../../modules/drivers/expander/core.js";
import { ALONE, IN_THE_ROBOT } from "./subjects.js";
import { holdsFor } from "./trial.js";

/** Under each switch. The search ends with the first find, which takes far fewer. */
const MOST_RUNS = 200;

const OVERDRIVEN = /^(overcurrent|unregulated)/;
const FALSE_INPUT = /never was|read wrongly/;
const UNREPORTED = /not been reported/;

/** A mocha test that has `standIn` in the place of a method, and expects to find `harm`. */
function without({ prototype }, method, standIn, subject, harm) {
  return () => {
    const guard = prototype[method];
    assert.equal(typeof guard, "function", `there is no guard called ${method}`);
    prototype[method] = standIn;
    try {
      assert.throws(() => holdsFor(subject, { runs: MOST_RUNS, seeking: harm }), { message: harm });
    } finally {
      prototype[method] = guard;
    }
  };
}

const yes = () => true;
const no = () => false;

for (const name of ["AW9523B", "AW9106"]) {
  describe(`the trials of the ${name} find`, () => {
    const [alone, robot] = [ALONE[name], IN_THE_ROBOT[name]];
    it(
      "an LED overdriven, without the check for a reset",
      without(ExpanderCore, "confirm", yes, alone, OVERDRIVEN),
    );
    it(
      "a reset unreported in the robot, without it",
      without(ExpanderCore, "confirm", yes, robot, UNREPORTED),
    );
    it(
      "an LED pin driven low, without the check before an output's write",
      without(ExpanderCore, "couldHarmResetChip", no, alone, OVERDRIVEN),
    );
    it(
      "a false input, without the check after a read",
      without(ExpanderCore, "resemblesReset", no, alone, FALSE_INPUT),
    );
    it(
      "a false press in the robot, without it",
      without(ExpanderCore, "resemblesReset", no, robot, FALSE_INPUT),
    );
  });
}
