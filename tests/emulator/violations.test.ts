import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW20036Model, AW9106Model, Machine } from "../../modules/emulator/index.js";
import { bareChip } from "../support/bare-chip.js";
import { bareAW20036, bareAW20144 } from "../support/bare-matrix.js";

const BUS = { data: 21, clock: 22 };
const kindsOf = (list) => list.map(({ kind }) => kind);

/** A master at 0x3A and a follower at 0x3B, both lit. */
function pair(switches = {}) {
  const master = bareAW20036();
  const follower = bareAW20036({ address: 0x3b, ...switches }, master.machine);
  master.write(0x05, 0x02);
  follower.write(0x05, 0x01);
  master.light();
  follower.light();
  return { master, follower, machine: master.machine };
}

describe("violations", () => {
  const fails = (action) => assert.throws(action, /failed/);
  const AW20036_MISTAKES = [
    ["reserved", "a write to a gap", (c) => c.write(0x06, 0)],
    ["reserved", "a read of a gap", (c) => c.read(0x06)],
    ["read-only", "a write to the ID", (c) => c.write(0x00, 0)],
    ["write-only", "a read of LEDON", (c) => c.read(0x31)],
    ["write-only", "a read of FADE", (c) => [c.light().page(2), c.read(0)]],
    ["bad-value", "a reserved bit", (c) => c.write(0x03, 0x12)],
    ["bad-value", "a DIM of 64", (c) => [c.light().page(1), c.write(0, 64)]],
    ["bad-value", "a page without its key", (c) => c.write(0xf0, 0x01)],
    ["bad-value", "page 6", (c) => c.page(6)],
    ["bad-value", "four columns", (c) => c.write(0x80, 3)],
    ["bad-value", "both clock bits", (c) => c.write(0x05, 3)],
    ["bad-value", "a wrong reset command", (c) => c.write(0x02, 0xae)],
    ["overrun", "a long burst, once", (c) => [c.light().page(2), c.write(35, 1, 2, 3)]],
    ["standby", "a level in standby", (c) => [c.page(2), c.write(0, 1, 2)]],
    ["too-early", "a level just after waking", (c) => [c.write(1, 0), c.page(2), c.write(0, 1)]],
    [
      "too-early",
      "a short wait after a reset",
      (c) => [c.write(2, 1), c.machine.run(0.97), fails(() => c.read(0))],
    ],
    [
      "too-early",
      "no wait after HWEN",
      (c) => [c.enable(0), c.enable(1), c.machine.Timer.delay(1), fails(() => c.read(0))],
    ],
    [
      "unconfigured",
      "light without SIZE",
      (c) => [c.write(3, 0x18), c.write(1, 0), c.machine.run(1), c.page(4), c.write(0, 1, 1)],
    ],
    ["no-clock", "waking a lone follower", (c) => [c.write(0x05, 1), c.write(1, 0)]],
  ];
  const AW20144_MISTAKES = [
    [
      "too-early",
      "1.9 ms after a reset",
      (c) => [c.write(0x2f, 0xae), c.machine.run(1.9), fails(() => c.read(0))],
    ],
    ["unconfigured", "page 4 without PAGE4EN", (c) => [c.page(4), c.write(0, 1, 1)]],
    ["overrun", "145 PWM values", (c) => [c.page(1), c.write(143, 1, 1)]],
    ["read-only", "a write to the results", (c) => c.write(0x03, 0)],
    ["write-only", "a read of page 3", (c) => [c.page(3), c.read(0)]],
    ["bad-value", "a wrong reset command", (c) => c.write(0x2f, 0x01)],
    ["no-clock", "enabling a lone follower", (c) => [c.write(0x28, 0x40), c.write(0, 0xb1)]],
  ];
  for (const [name, make, mistakes] of [
    ["AW20036", bareAW20036, AW20036_MISTAKES],
    ["AW20144", bareAW20144, AW20144_MISTAKES],
  ]) {
    for (const [kind, what, commit] of mistakes) {
      it(`${name}: ${what} is "${kind}"`, () => {
        const chip = make();
        commit(chip);
        assert.deepEqual(chip.kinds(), [kind]);
      });
    }
  }

  it("tolerates what the vendors' own drivers write", () => {
    const small = bareAW20036();
    small.write(0x81, 0x11, 0x36, 0xff, 0x04, 0x58, 0x03);
    const large = bareAW20144({}, small.machine);
    large.page(2);
    large.write(143, 1, 1);
    assert.deepEqual(small.kinds(), []);
  });

  it("drops an early level, or does not acknowledge it", () => {
    const dropping = bareAW20036();
    dropping.page(2);
    dropping.write(0, 9);
    assert.equal(dropping.model.fade[0], 0);
    const refusing = bareAW20036({ earlyWrite: "nack" });
    refusing.page(2);
    fails(() => refusing.write(0, 9));
    assert.deepEqual(refusing.kinds(), ["standby"]);
  });

  it("records a bus that is too fast, with its time and place", () => {
    const machine = new Machine();
    machine.attach(new AW20036Model({ address: 0x3a }), BUS);
    new machine.I2C({ ...BUS, hz: 1e6, address: 0x3a }).write(Uint8Array.of(0xf0, 0xc0));
    const message = "AW20036 at 0x3A was clocked at 1000000 Hz, above its 400000 Hz";
    assert.deepEqual(machine.violations, [{ us: 10, bus: 0, address: 58, kind: "speed", message }]);
  });

  it("blames the firmware for a low enable pin only if it drives the pin", () => {
    const chip = bareAW20036();
    chip.enable(0);
    fails(() => chip.read(0));
    assert.deepEqual(chip.kinds(), []);
    new chip.machine.Digital({ pin: 25, mode: chip.machine.Digital.Output });
    fails(() => chip.read(0));
    assert.deepEqual(chip.kinds(), ["disabled"]);
  });

  it("keeps the first hundred", () => {
    const chip = bareAW20036();
    for (let i = 0; i < 130; i++) chip.write(0x06, 0);
    assert.deepEqual([chip.kinds().length, chip.machine.omitted.violations], [100, 30]);
  });
});

describe("the clock line", () => {
  it("takes one driver", () => {
    const { follower } = pair();
    assert.deepEqual([follower.peak(), follower.kinds()], [20, []]);
    follower.write(0x05, 0x02);
    assert.deepEqual(follower.kinds(), ["clock-conflict"]);
  });

  it("stalls a follower whose master sleeps first", () => {
    for (const [stalled, peak] of [
      ["dark", 0],
      ["frozen", 20],
    ]) {
      const { master, follower } = pair({ stalled });
      master.write(0x01, 0x80);
      assert.deepEqual([follower.peak(), follower.kinds()], [peak, ["no-clock"]]);
    }
  });

  it("holds a stalled follower's pattern back", () => {
    const { master, follower, machine } = pair();
    follower.write(0x43, 0x11);
    follower.write(0x4a, 0x10, 0x10, 0, 1);
    follower.write(0x56, 1, 0, 0, 1);
    master.write(0x01, 0x80);
    machine.run(1000);
    master.write(0x01, 0x00);
    machine.run(299);
    assert.equal(follower.asking(), false);
    machine.run(1);
    assert.equal(follower.asking(), true);
  });

  it("lets one enable pin stop a whole group", () => {
    const { master, machine } = pair();
    master.enable(0);
    assert.deepEqual([machine.violations, machine.unavoidable], [[], []]);
  });
});

describe("what a fault makes unavoidable", () => {
  const lists = ({ violations, unavoidable }) => [kindsOf(violations), kindsOf(unavoidable)];

  function cycled() {
    const chip = bareAW20036().light();
    chip.page(4);
    chip.model.fault("power-cycle");
    chip.machine.run(1);
    return chip;
  }

  it("is excused until the next read", () => {
    const chip = cycled();
    chip.write(0x06, 0);
    chip.read(0xf0);
    chip.write(0x00, 0);
    assert.deepEqual(lists(chip.machine), [["read-only"], ["reserved"]]);
  });

  it("is excused until a reset that was meant, and not a stray one", () => {
    const chip = cycled();
    chip.write(0x02, 1);
    assert.throws(() => chip.read(0));
    chip.machine.run(1);
    chip.page(0);
    chip.write(0x02, 1);
    assert.throws(() => chip.read(0));
    assert.deepEqual(lists(chip.machine), [["too-early"], ["too-early"]]);
  });

  it("covers a chip that is still starting up after its enable pin was pulsed", () => {
    const chip = bareChip(new AW9106Model({ address: 0x5b }));
    chip.model.fault("power-cycle");
    chip.pulse(1000);
    assert.throws(() => chip.read(0));
    assert.deepEqual(lists(chip.machine), [[], ["too-early"]]);
  });

  it("covers a frame after a read that showed the reset, but failed", () => {
    const chip = cycled();
    chip.machine.failRead(1, Infinity);
    assert.throws(() => chip.read(0xf0));
    chip.write(0x06, 0);
    assert.deepEqual(lists(chip.machine), [[], ["reserved"]]);
  });

  it("covers levels sent to a chip that has protected itself", () => {
    const chip = bareAW20036().light();
    chip.write(0x09, 0x3f);
    chip.page(2);
    chip.model.fault("overheat", 5);
    chip.write(0, 1);
    chip.read(0xf0);
    chip.write(0, 1);
    assert.deepEqual(lists(chip.machine), [["standby"], ["standby"]]);
  });

  it("covers followers that lose their master, but not their own mistakes", () => {
    const { master, follower, machine } = pair();
    master.model.fault("power-cycle");
    follower.write(0x06, 0);
    assert.deepEqual(lists(machine), [["reserved"], ["no-clock"]]);
  });

  it("covers a follower woken before its master's fault is known, and not after", () => {
    const { master, follower, machine } = pair();
    const wake = () => [follower.write(0x01, 0x80), follower.light()];
    master.model.fault("power-cycle");
    wake();
    assert.deepEqual(lists(machine), [[], ["no-clock", "no-clock", "too-early"]]);
    master.read(0x01);
    wake();
    assert.deepEqual(kindsOf(machine.violations), ["no-clock", "too-early"]);
  });

  it("covers a second driver that stray bytes have made", () => {
    const { follower, machine } = pair();
    follower.page(2);
    follower.model.fault("power-cycle");
    machine.run(1);
    follower.write(5, 2);
    assert.deepEqual(lists(machine), [[], ["clock-conflict"]]);
  });

  it("covers a follower that stray bytes have made, until it has been set up again", () => {
    const { master, follower, machine } = pair();
    follower.model.fault("power-cycle");
    machine.run(1);
    follower.write(0x01, 0, 0, 0, 0, 1);
    follower.read(0x80);
    master.write(0x01, 0x80);
    assert.deepEqual(lists(machine), [[], ["no-clock"]]);
    follower.write(0x01, 0x80);
    follower.write(0x01, 0);
    assert.deepEqual(lists(machine), [["no-clock"], ["no-clock"]]);
  });

  it("covers a follower that could not be told to sleep", () => {
    const { master, follower, machine } = pair();
    follower.model.fault("nack", 5);
    assert.throws(() => follower.write(0x01, 0x80));
    master.write(0x01, 0x80);
    assert.deepEqual(lists(machine), [[], ["no-clock"]]);
  });

  it("covers nothing for a fault that leaves the chip's set-up alone", () => {
    const chip = bareAW20036().light();
    for (const fault of ["corrupt", "intn-stuck", "undervoltage"]) chip.model.fault(fault, 5);
    chip.write(0x06, 0);
    assert.deepEqual(lists(chip.machine), [["reserved"], []]);
    assert.notEqual(chip.peak(), 20);
  });
});
