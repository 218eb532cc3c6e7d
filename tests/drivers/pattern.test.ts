import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { encodeTiming, nearestBreath, patternTimes } from "../../modules/drivers/shared/pattern.js";

describe("pattern timers", () => {
  it("lay the times, both points and the count out in four registers", () => {
    const bytes = new Uint8Array(5);
    const times = { rise: 130, on: 8300, fall: 1600, off: 40 };
    encodeTiming({ ...times, from: "fall", end: "high", repeat: 0xabc }, bytes, 1);
    assert.deepEqual([...bytes], [0, 0x1f, 0x70, 0x6a, 0xbc]);
    assert.throws(() => encodeTiming({ repeat: 4096 }, bytes, 1), RangeError);
    assert.equal(bytes[1], 0x1f);
  });

  it("take the nearest time, where a ramp may be 0 and a hold may not", () => {
    assert.deepEqual(patternTimes({}), { rise: 0, on: 40, fall: 0, off: 40, period: 80 });
    const { rise, fall } = patternTimes({ rise: 1319, fall: 1321 });
    assert.deepEqual([rise, fall], [1040, 1600]);
  });

  it("find a smooth breath close to any period in their range", () => {
    for (let period = 1000; period <= 20_000; period += 50) {
      const times = nearestBreath(period);
      const { rise, on, fall, off } = times;
      const length = rise + on + fall + off;
      assert.deepEqual(patternTimes(times), { ...times, period: length });
      assert.ok(Math.abs(length / period - 1) <= 0.06, `${length} for ${period}`);
      assert.ok(rise <= fall && fall < 1.6 * rise && on <= off && on + off <= (rise + fall) / 4);
    }
    assert.deepEqual(nearestBreath(4200), { rise: 2100, on: 40, fall: 2100, off: 40 });
  });

  it("give their shortest and longest breath beyond it", () => {
    assert.deepEqual(nearestBreath(1), { rise: 130, on: 40, fall: 130, off: 40 });
    assert.equal(nearestBreath(1e9).rise, 8300);
  });
});
