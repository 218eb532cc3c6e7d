import { describe, it } from "mocha";
import { often, OVERTAKE } from "./rig.js";
import { ALONE, IN_A_GROUP, IN_THE_ROBOT } from "./subjects.js";
import { holdsFor } from "./trial.js";

const PLACES = { alone: ALONE, "in a group": IN_A_GROUP, "in the robot": IN_THE_ROBOT };

function onEverySubject(test) {
  for (const [place, subjects] of Object.entries(PLACES)) {
    for (const [name, subject] of Object.entries(subjects)) {
      // A hunt takes as long as it was asked to.
      it(`on the ${name} ${place}`, () => test(subject)).timeout(0);
    }
  }
}

describe("whatever is called and whatever fails, no LED is overdriven and all is put right", () => {
  onEverySubject(holdsFor);
});

describe("after resets in the middle of calls too, the picture is put right", () => {
  onEverySubject(({ steps, runs, ...subject }) =>
    holdsFor({ ...subject, steps: [...steps, often(8, OVERTAKE)], runs: Math.ceil(runs / 3) }),
  );
});
