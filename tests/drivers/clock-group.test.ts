import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW20036, ClockGroup } from "../../modules/drivers/aw20036/aw20036.js";
import { AW20036_SWITCHES, AW20036Model } from "../../modules/emulator/chips/aw20036.js";
import { Machine } from "../../modules/emulator/machine.js";
import { assertRamp, BUS, HWEN, INTN, near, NOTHING_OPEN, RAMP } from "../support/aw20036.js";

const ADDRESSES = [0x3a, 0x3b, 0x38, 0x39];
const WIRINGS = {
  shared: { enable: () => HWEN, interrupt: () => INTN },
  "one each": { enable: (i) => 12 + i, interrupt: (i) => 16 + i },
  none: { enable: () => undefined, interrupt: () => undefined },
};

function four(kind = "shared", switches = {}) {
  const machine = new Machine();
  const { enable, interrupt } = WIRINGS[kind];
  const models = ADDRESSES.map((address, i) => {
    const wiring = { ...BUS, enable: enable(i), interrupt: interrupt(i), clockLine: 0 };
    return machine.attach(new AW20036Model({ address, ...switches }), wiring);
  });
  const events = [];
  const pins = (i) => ({
    enable: { io: machine.Digital, pin: enable(i) },
    interrupt: { io: machine.Digital, pin: interrupt(i) },
  });
  const open = ({ addresses = ADDRESSES, I2C = machine.I2C } = {}) =>
    new ClockGroup({
      timer: machine.Timer,
      ...(kind === "shared" && pins(0)),
      onError: (error) => events.push(error),
      chips: addresses.map(
        (address) => () =>
          new AW20036({
            i2c: { io: I2C, ...BUS, address },
            timer: machine.Timer,
            ...(kind === "one each" && pins(ADDRESSES.indexOf(address))),
            onFault: (fault) => events.push(`${fault.kind} ${fault.address}`),
            onError: (error) => events.push(error),
          }),
      ),
    });
  const assertPicture = () => models.forEach((model) => assertRamp({ model, machine }));
  return { machine, models, events, open, assertPicture };
}

function draw(group) {
  for (const chip of group.chips) chip.setLevels(RAMP);
  group.flush();
  return group;
}

function breathe(group) {
  group.startInPhase(({ patterns: [pattern] }) => {
    pattern.assign([0]);
    pattern.prepare({ rise: 510, fall: 510 });
    return pattern;
  });
}

/** Watches a whole breath, whose levels step every 2 ms. */
function assertInPhase(machine, models) {
  let highest = 0;
  for (let ms = 0; ms < 1100; ms += 37) {
    machine.run(37);
    const peaks = models.map((model) => model.peaks()[0]);
    near(
      peaks,
      peaks.map(() => peaks[0]),
      0.16,
    );
    highest = Math.max(highest, peaks[0]);
  }
  assert.ok(highest > 18);
}

describe("ClockGroup", () => {
  for (const kind of Object.keys(WIRINGS)) {
    describe(`with pins: ${kind}`, () => {
      it("runs four chips on one clock, through standby, close and a new start", () => {
        const { machine, models, open, assertPicture } = four(kind);
        const group = draw(open());
        assert.deepEqual(
          group.chips.map(({ clock }) => clock),
          ["master", "follower", "follower", "follower"],
        );
        assertPicture();
        group.sleep();
        assert.ok(models.every((model) => !model.awake));
        group.wake();
        assertPicture();
        group.close();
        group.close();
        assert.deepEqual(machine.open, NOTHING_OPEN);
        assert.throws(() => group.flush(), /closed/);
        draw(open({ addresses: [...ADDRESSES].reverse() }));
        assertPicture();
      });

      it("comes back in phase after a fault of the master, a follower, or all", () => {
        for (const victims of [[0], [2], [0, 1, 2, 3]]) {
          const { machine, models, events, open, assertPicture } = four(kind);
          const group = draw(open());
          breathe(group);
          machine.run(300);
          // The master's fault lasts longest, so that followers recover without a clock.
          for (const i of victims) models[i].fault("undervoltage", i === 0 ? 900 : 100);
          if (kind === "none") group.poll();
          machine.run(1200);
          assert.deepEqual(
            events.sort(),
            victims.map((i) => `undervoltage ${ADDRESSES[i]}`).sort(),
          );
          assertInPhase(machine, models);
          for (const chip of group.chips) chip.patterns[0].stop();
          assertPicture();
        }
      });
    });
  }

  it("starts patterns in phase, and again after standby or a reset of any chip", () => {
    for (const switches of AW20036_SWITCHES) {
      const { machine, models, open } = four("shared", switches);
      const group = draw(open());
      const steps = [
        () => breathe(group),
        () => (group.sleep(), group.wake()),
        () => group.chips[0].reset(),
        () => group.chips[3].reset(),
        () => (models[0].fault("power-cycle"), machine.run(1), group.poll()),
      ];
      for (const step of steps) {
        step();
        assertInPhase(machine, models);
      }
      assert.deepEqual(machine.violations, []);
    }
  });

  it("takes over chips that an earlier program left running on one clock", () => {
    const { machine, open, assertPicture } = four("none");
    const instances = [];
    class I2C extends machine.I2C {
      constructor(options) {
        super(options);
        instances.push(this);
      }
    }
    breathe(open({ I2C }));
    for (const instance of instances) instance.close();
    draw(open());
    assertPicture();
  });

  it("leaves the followers asleep while the master cannot wake", () => {
    const { machine, models, open, assertPicture } = four();
    const group = draw(open());
    group.sleep();
    models[0].fault("overheat", 500);
    group.wake();
    assert.ok(models.every((model) => !model.awake));
    machine.run(800);
    assertPicture();
  });

  it("serves the other chips when one does not answer", () => {
    const { machine, models, events, open } = four();
    const group = open();
    models[1].fault("nack");
    assert.throws(() => draw(group), /0x3B/);
    assertRamp({ model: models[3], machine });
    models[3].fault("overheat");
    machine.run(1);
    assert.deepEqual([events.at(-1), machine.level(INTN)], ["overheat 57", 1]);
  });

  it("frees everything when a chip is missing, and refuses bad options", () => {
    const { machine, models, open } = four();
    models[1].fault("nack");
    assert.throws(open, /0x3B does not answer.*HWEN.*pin 25/);
    assert.deepEqual(machine.open, NOTHING_OPEN);
    const timer = machine.Timer;
    assert.throws(() => new ClockGroup({ timer, chips: [{}] }), /list of functions/);
    assert.throws(() => new ClockGroup({ timer, chip: [] }), /did you mean "chips"/);
  });
});
