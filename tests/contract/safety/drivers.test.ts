import { describe, it } from "mocha";
import { ALONE, IN_A_GROUP } from "./subjects.js";
import { holdsFor } from "./trial.js";

describe("whatever is called and whatever fails, no LED is overdriven and all is put right", () => {
  for (const [name, subject] of Object.entries(ALONE)) {
    it(`on the ${name} alone`, () => holdsFor(subject)).timeout(0);
  }
  for (const [name, subject] of Object.entries(IN_A_GROUP)) {
    it(`on the ${name} in a group`, () => holdsFor(subject)).timeout(0);
  }
});
