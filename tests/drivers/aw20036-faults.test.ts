import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW20036_SWITCHES } from "../../modules/emulator/chips/aw20036.js";
import {
  assertRamp,
  bench,
  cost,
  DARK,
  INTN,
  litBench,
  near,
  NOTHING_OPEN,
  RAMP,
} from "../support/aw20036.js";

describe("AW20036 faults", () => {
  for (const kind of ["undervoltage", "overheat"]) {
    it(`reports ${kind} once, frees INTN, and restores the picture when it has passed`, () => {
      for (const switches of AW20036_SWITCHES) {
        const parts = litBench(switches);
        const { machine, model, leds, events } = parts;
        model.fault(kind, 2000);
        machine.run(1);
        assert.deepEqual([events, machine.level(INTN)], [[kind], 1]);
        leds.setLevel(0, 0);
        leds.setLevel(0, RAMP[0]);
        leds.flush();
        leds.wake();
        const [, bytes] = cost(machine, () => machine.run(1990));
        assert.ok(bytes < 200, `${bytes} bytes while it waited`);
        near(model.peaks(), DARK);
        assert.deepEqual(events, [kind]);
        machine.run(280);
        assertRamp(parts);
        assert.deepEqual(events, [kind, `${kind} over`]);
        assert.deepEqual(
          cost(machine, () => machine.run(5000)),
          [0, 0],
        );
        model.fault(kind, 10);
        machine.run(1);
        assert.equal(events[2], kind);
      }
    });
  }

  it("finds a past fault and mends it in one poll, without INTN", () => {
    for (const switches of AW20036_SWITCHES) {
      const parts = litBench(switches, {});
      parts.model.fault("overheat", 10);
      parts.machine.run(100);
      parts.leds.poll();
      assert.deepEqual(parts.events, ["overheat", "overheat over"]);
      assertRamp(parts);
    }
  });

  it("waits for the last of two faults", () => {
    for (const flagReturns of [true, false]) {
      const parts = litBench({ flagReturns });
      const { machine, model, events } = parts;
      model.fault("overheat", 600);
      machine.run(300);
      model.fault("undervoltage", 1000);
      machine.run(900);
      assert.deepEqual(events, ["overheat", "undervoltage"]);
      machine.run(400);
      assert.deepEqual(events.slice(2), ["undervoltage over", "overheat over"]);
      assertRamp(parts);
    }
  });

  it("only reports, without a flicker, when protection is off", () => {
    for (const flagReturns of [true, false]) {
      const parts = litBench({ flagReturns }, undefined, { overheat: { protect: false } });
      parts.model.onWrite = () => assertRamp(parts);
      parts.model.fault("overheat", 1000);
      parts.machine.run(990);
      assert.deepEqual(parts.events, ["overheat"]);
      parts.machine.run(300);
      assert.deepEqual(parts.events, ["overheat", "overheat over"]);
    }
  });

  it("ignores a fault whose detection is off", () => {
    const parts = litBench({}, undefined, { undervoltage: { detect: false, protect: false } });
    parts.model.fault("undervoltage");
    parts.leds.poll();
    assert.deepEqual(parts.events, []);
    assertRamp(parts);
  });

  it("can be made under a fault, and calls nothing back from its constructor", () => {
    const parts = bench({ flagReturns: false });
    parts.model.fault("undervoltage", 1000);
    const leds = parts.open();
    leds.setLevels(RAMP);
    leds.flush();
    assert.deepEqual([parts.events, leds.running], [[], false]);
    parts.machine.run(1300);
    assert.deepEqual(parts.events, ["undervoltage", "undervoltage over"]);
    assertRamp(parts);
  });

  it("stays asleep after a fault if it was asked to sleep", () => {
    const parts = litBench();
    parts.model.fault("overheat", 100);
    parts.machine.run(1);
    parts.leds.sleep();
    parts.machine.run(1000);
    assert.equal(parts.model.awake, false);
    parts.leds.wake();
    assertRamp(parts);
  });

  it("rebuilds a chip that was silently reset, after frames have landed on page 0", () => {
    const parts = litBench();
    const { machine, model, leds, events } = parts;
    leds.patterns[0].assign([35]);
    leds.patterns[0].play({ on: 8300 });
    leds.setLevels(DARK);
    leds.flush();
    model.fault("power-cycle");
    machine.run(1);
    leds.setLevels(RAMP);
    leds.flush();
    leds.poll();
    assert.deepEqual(events, ["lost", "lost over"]);
    near(model.peaks()[35], 20);
    leds.patterns[0].stop();
    assertRamp(parts);
  });

  it("keeps trying while the chip does not answer, and lets no error escape", () => {
    const parts = litBench();
    const { machine, model, events } = parts;
    model.fault("undervoltage", 100);
    machine.run(1);
    model.fault("nack", 600);
    machine.run(1000);
    assert.deepEqual(
      events.map((event) => event.message?.slice(0, 31) ?? event),
      [
        "undervoltage",
        "AW20036 at 0x3A does not answer",
        "AW20036 at 0x3A does not answer",
        "undervoltage over",
      ],
    );
    assertRamp(parts);
  });

  it("still sees a fault while something else holds INTN low, without spinning", () => {
    const { machine, model, events } = litBench();
    machine.drive(INTN, 0);
    const [transactions] = cost(machine, () => machine.run(1000));
    assert.ok(transactions < 20, `${transactions} transactions`);
    model.fault("overheat");
    machine.run(110);
    assert.deepEqual(events, ["overheat"]);
  });

  it("may be closed from onFault, and calls nothing back after that", () => {
    const { machine, model, events, open } = bench();
    const leds = open({ onFault: () => leds.close() });
    model.fault("overheat", 100);
    machine.run(1000);
    assert.deepEqual([events, machine.open, machine.violations], [[], NOTHING_OPEN, []]);
  });
});
