/** The trials can fail: with each guard taken out, they find the harm that it is there to prevent. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { Core as AW20036Core } from "../../../modules/drivers/aw20036/core.js";
import { Picture as AW20036Picture } from "../../../modules/drivers/aw20036/picture.js";
import { Core as AW20144Core } from "../../../modules/drivers/aw20144/core.js";
import { Picture as AW20144Picture } from "../../../modules/drivers/aw20144/picture.js";
import { Core as AW9818Core } from "../../../modules/drivers/aw9818/core.js";
import { Fades } from "../../../modules/drivers/aw9818/fades.js";
import { Core as ExpanderCore } from "../../../modules/drivers/expander/core.js";
import { DRIVERS } from "../../../modules/robot/drivers.js";
import { ALONE, IN_THE_ROBOT } from "./subjects.js";
import { holdsFor } from "./trial.js";

/** Under each switch. The search ends with the first find, which takes far fewer. */
const MOST_RUNS = 200;

const OVERDRIVEN = /^(overcurrent|unregulated)/;
const FALSE_INPUT = /never was|read wrongly/;
const UNREPORTED = /not been reported/;

const yes = { value: () => true };
const no = { value: () => false };
/** Raises the limits at the point where they should only be lowered. */
const raising = {
  value() {
    this.raise();
  },
};

/** The chip; the class, its guard and what stands in for that; the harm alone, and in the robot. */
const GUARDS = [
  ["AW20036", AW20036Core, "verify", yes, OVERDRIVEN, OVERDRIVEN],
  ["AW20036", AW20036Picture, "lower", raising, OVERDRIVEN],
  ["AW20144", AW20144Core, "verify", yes, OVERDRIVEN, UNREPORTED],
  ["AW20144", AW20144Picture, "lower", raising, OVERDRIVEN],
  ["AW9818", AW9818Core, "verify", yes, UNREPORTED, UNREPORTED],
  ["AW9818", Fades, "wouldFlash", { get: () => false }, OVERDRIVEN],
  ...["AW9523B", "AW9106"].flatMap((chip) => [
    [chip, ExpanderCore, "confirm", yes, OVERDRIVEN, UNREPORTED],
    [chip, ExpanderCore, "couldHarmResetChip", no, OVERDRIVEN],
    [chip, ExpanderCore, "resemblesReset", no, FALSE_INPUT, FALSE_INPUT],
  ]),
];

function assertFinds(harm, subject) {
  assert.throws(() => holdsFor(subject, { runs: MOST_RUNS, seeking: harm }), { message: harm });
}

/** Runs `action` with the property descriptor `standIn` in the place of a member. */
function without({ prototype }, name, standIn, action) {
  const guard = Object.getOwnPropertyDescriptor(prototype, name);
  assert.ok(guard, `there is no guard called ${name}`);
  Object.defineProperty(prototype, name, standIn);
  try {
    action();
  } finally {
    Object.defineProperty(prototype, name, guard);
  }
}

describe("the trials fail", () => {
  for (const [chip, Class, name, standIn, alone, inTheRobot] of GUARDS) {
    const finding = (harm, subject) => () =>
      without(Class, name, standIn, () => assertFinds(harm, subject));
    it(`on the ${chip} alone without ${name}`, finding(alone, ALONE[chip]));
    if (!inTheRobot) continue;
    it(`on the ${chip} in the robot without ${name}`, finding(inTheRobot, IN_THE_ROBOT[chip]));
  }

  it("on an AW20144 in the robot that is not told each channel's rating", () => {
    const unrated = class extends DRIVERS.AW20144 {
      constructor(options) {
        super({ ...options, ratings: undefined });
      }
    };
    const subject = IN_THE_ROBOT.AW20144;
    const start = (setup) => subject.start({ ...setup, drivers: { AW20144: unrated } });
    assertFinds(OVERDRIVEN, { ...subject, start });
  });
});
