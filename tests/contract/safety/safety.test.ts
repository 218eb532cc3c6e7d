import { describe, it } from "mocha";
import { ALONE, IN_A_GROUP, IN_THE_ROBOT } from "./subjects.js";
import { holdsFor } from "./trial.js";

const PLACES = { alone: ALONE, "in a group": IN_A_GROUP, "in the robot": IN_THE_ROBOT };

describe("whatever is called and whatever fails, no LED is overdriven and all is put right", () => {
  for (const [place, subjects] of Object.entries(PLACES)) {
    for (const [name, subject] of Object.entries(subjects)) {
      // A hunt takes as long as it was asked to.
      it(`on the ${name} ${place}`, () => holdsFor(subject)).timeout(0);
    }
  }
});
