import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { EFFECTS } from "../../modules/effects/index.js";
import { parseOptions } from "../../modules/effects/options.js";

describe("an effect that says it is shapeless", () => {
  for (const effect of EFFECTS.filter(({ shapeless }) => shapeless)) {
    it(`${effect.name} draws without looking at the shape`, () => {
      const pixels = new Int32Array(12);
      const canvas = {
        ...{ pixels, count: 12, width: 12, height: 1 },
        get shape() {
          return assert.fail("it looked");
        },
      };
      let lit = false;
      for (let time = 0; time < 5000; time += 70) {
        effect.draw(canvas, time, parseOptions(effect, {}));
        lit ||= pixels.some((pixel) => pixel > 0);
      }
      assert.ok(lit);
    });
  }
});
