import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW9106Model } from "../../modules/emulator/chips/aw9106.js";
import { ADDRESSES, bench, KINDS, NOTHING_OPEN } from "../support/expander.js";

const [kind] = KINDS;

describe("AW9523B", () => {
  it("refuses a chip with another ID before it writes anything", () => {
    const rig = bench({ ...kind, Model: AW9106Model }, { id: 0 });
    assert.throws(() => rig.open({ leds: [0] }), /AW9523B at 0x5B has the ID 0x00, not 0x23/);
    assert.deepEqual(rig.machine.open, NOTHING_OPEN);
    assert.throws(() => rig.openChip().restore("own"), /has the ID 0x00/);
    assert.ok(rig.trace.every(({ read }) => read));
  });

  it("knows the strap levels of each address", () => {
    const straps = ADDRESSES.map((address) => bench(kind, { address }).open().straps);
    assert.deepEqual(straps, [0x0000, 0x0f0f, 0xf0f0, 0xffff]);
  });

  it("sends pins 11 and 0 together, since their level registers are neighbours", () => {
    const rig = bench(kind);
    const chip = rig.open({ leds: kind.pins });
    chip.setLevel(0, 1);
    chip.setLevel(11, 2);
    chip.flush();
    assert.deepEqual(rig.trace.at(-1).write, [0x23, 2, 1]);
  });
});
