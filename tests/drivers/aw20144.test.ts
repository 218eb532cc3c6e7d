import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW20144, ClockGroup } from "../../modules/drivers/aw20144/aw20144.js";
import { AW20144_SWITCHES, AW20144Model } from "../../modules/emulator/chips/aw20144.js";
import { Machine } from "../../modules/emulator/machine.js";
import {
  average,
  aw20144Bench,
  BUS,
  cost,
  lit,
  near,
  NOTHING_OPEN,
  range,
  SLOPE,
  underEach,
} from "../support/matrix.js";

function litBench(switches?, options?) {
  const bench = aw20144Bench(switches, options);
  bench.leds.setLevels(SLOPE);
  bench.leds.flush();
  const assertPicture = () => {
    near(
      bench.model.currents(),
      SLOPE.map((level) => average(level)),
    );
    bench.assertClean();
  };
  return { ...bench, assertPicture };
}

describe("AW20144 picture", () => {
  it("shows each level and scale at its own LED", () => {
    underEach(AW20144_SWITCHES, (switches) => {
      const { leds, model, assertClean } = litBench(switches);
      for (const channel of range(144)) leds.setScale(channel, 255 - channel);
      leds.flush();
      near(
        model.currents(),
        SLOPE.map((level, channel) => average(level, 255 - channel)),
      );
      assert.deepEqual([leds.getLevel(7), leds.getScale(7)], [57, 248]);
      assertClean();
    });
  });

  it("sends a frame in 146 bytes, one LED in 3, and nothing for no change", () => {
    const { leds, machine } = litBench();
    const sent = (draw) => cost(machine, () => (draw(), leds.flush()));
    const flat = range(144).fill(9);
    assert.deepEqual(
      [
        sent(() => leds.setLevels(flat)),
        sent(() => leds.setLevel(143, 1)),
        sent(() => (leds.setLevel(0, 2), leds.setLevel(143, 2))),
        sent(() => leds.setLevel(0, 2)),
      ],
      [
        [1, 146],
        [1, 3],
        [2, 6],
        [0, 0],
      ],
    );
  });

  it("takes the largest current that REXT allows within the limit, and scans fewer lines", () => {
    const { leds, model } = aw20144Bench({ rext: 20_000 }, { rext: 20_000, current: 5, lines: 2 });
    leds.setLevel(35, 255);
    leds.flush();
    near([leds.current, model.peaks()[35]], [(20 * 63) / 255, (20 * 63) / 255]);
    near(model.currents()[35], leds.current * leds.duty);
    assert.throws(() => leds.setLevel(36, 1), /channel must be .* 0 to 35/);
    assert.throws(() => leds.configure({ current: 21 }), /current must be .* 0 to 20 mA/);
  });

  it("changes levels and scales together through page 4, in either order and any burst", () => {
    const orders = { pwm: "level-first", sl: "scale-first" };
    for (const [page4First, page4] of Object.entries(orders)) {
      for (const [burst, transactions] of [
        [undefined, 4],
        [21, 18],
        [1, 291],
      ]) {
        const { leds, model, machine, assertClean } = litBench({ page4First }, { page4, burst });
        for (const channel of range(144)) leds.setScale(channel, channel);
        leds.setLevels(range(144).fill(255));
        assert.equal(cost(machine, () => leds.flush())[0], transactions);
        near(
          model.currents(),
          range(144).map((channel) => average(255, channel)),
        );
        assertClean();
      }
    }
  });
});

describe("AW20144 settings", () => {
  /** A setting, and the register of page 0 that it gives, from the vendor's document. */
  const CASES = [
    [{ lines: 3 }, 0x00, 0x21],
    [{ logicLevel: 2.4 }, 0x00, 0x79],
    [{ current: 40 }, 0x01, 0xff],
    [{ pullUp: { ohms: 32000, always: true } }, 0x02, 0xf4],
    [{ pullDown: { ohms: 250, always: true } }, 0x02, 0x49],
    [{ overheat: { protect: false } }, 0x27, 0x40],
    [{ overheat: { detect: false } }, 0x27, 0x20],
    [{ rollOff: { temperature: 100, percent: 75 } }, 0x27, 0x09],
    [{ spread: { enabled: true, percent: 25, period: 660 } }, 0x28, 0x1b],
    [{ clock: "master" }, 0x28, 0x80],
    [{ pwm: { hz: 3900, phase: "inverted" } }, 0x29, 0x81],
    [{ pwm: { hz: 488, phase: "three-phase" } }, 0x29, 0xe3],
    [{ overcurrent: { threshold: 75 } }, 0x2a, 0x20],
    [{ overcurrent: { protect: false } }, 0x2a, 0x10],
    [{ undervoltage: { protect: false } }, 0x2a, 0x02],
    [{ undervoltage: { detect: false } }, 0x2a, 0x01],
    [{ thresholds: { open: 0.1, short: 0.8 } }, 0x2b, 0x12],
    [{ slew: { rise: 6, fall: 3 } }, 0x2b, 0x25],
    [{ page4: "level-first" }, 0x46, 0x05],
    [{ lowPower: true }, 0x46, 0x03],
    [{ broadcast: true }, 0x46, 0x00],
    [{ switchDrive: 1720 }, 0x4d, 0x05],
  ];

  it("reach their own bits, are read back, and outlive a reset", () => {
    for (const [settings, register, value] of CASES) {
      const { leds, model, assertClean } = aw20144Bench();
      const before = leds.configuration;
      let written = {};
      model.onWrite = (address, byte) => (written[address] = byte);
      leds.configure(settings);
      assert.equal(written[register], value, JSON.stringify(settings));
      written = {};
      leds.reset();
      assert.equal(written[register], value, JSON.stringify(settings));
      const [[key, given]] = Object.entries(settings);
      const merged = typeof given === "object" ? { ...before[key], ...given } : given;
      assert.deepEqual(leds.configuration, { ...before, [key]: merged });
      assertClean();
    }
  });

  it("keep the other fields of a shared register", () => {
    const { leds, model } = aw20144Bench({}, { clock: "master" });
    const written = {};
    model.onWrite = (address, byte) => (written[address] = byte);
    leds.configure({ spread: { enabled: true } });
    leds.configure({ spread: { percent: 35 } });
    assert.deepEqual(written[0x28], 0x9c);
  });

  it("are refused whole, with the cure, before any byte is sent", () => {
    const { leds, machine } = aw20144Bench();
    const before = leds.configuration;
    const refusals = [
      [{ current: 1, lines: 9 }, /lines must be one of 1, .* 8, not 9/],
      [{ pwm: { phase: null } }, /pwm.phase must be one of "delay", "inverted", "three-phase"/],
      [{ pwm: 488 }, /pwm must be an object/],
      [{ spread: { precent: 5 } }, /did you mean "percent"/],
      [{ page4: true }, /page4 must be one of "off"/],
      [{ rext: 5000 }, /unknown AW20144 setting "rext"/],
    ];
    machine.resetTraffic();
    for (const [settings, message] of refusals) {
      assert.throws(() => leds.configure(settings), message);
    }
    assert.equal(machine.traffic.bytes, 0);
    assert.deepEqual(leds.configuration, before);
  });
});

describe("AW20144 patterns", () => {
  const TIMES = { rise: 1000, on: 250, fall: 500, off: 250 };

  it("breathe with no bus traffic, at the times that they return", () => {
    underEach(AW20144_SWITCHES, (switches) => {
      const { leds, model, machine, assertClean } = aw20144Bench(switches);
      leds.setScale(143, 51);
      leds.patterns[2].assign([1, 143]);
      const times = leds.patterns[2].play({ ...TIMES, low: 10, high: 200 });
      assert.deepEqual(times, { rise: 1040, on: 260, fall: 510, off: 260, period: 2070 });
      machine.resetTraffic();
      machine.run(2070 + 1100);
      near([model.currents()[1], model.currents()[143]], [average(200), average(200, 51)]);
      machine.run(800);
      near(model.currents()[1], average(10));
      assert.deepEqual([lit(model), machine.traffic.bytes], [[1, 143], 0]);
      assert.equal(leds.patterns[2].running, true);
      leds.patterns[2].stop();
      assert.deepEqual([lit(model), leds.patterns[2].running], [[], false]);
      assertClean();
    });
  });

  it("call back once after the last repeat, hold their end, and can run again", () => {
    underEach(AW20144_SWITCHES, (switches) => {
      const { leds, model, machine, events, assertClean } = aw20144Bench(switches);
      const [pattern] = leds.patterns;
      pattern.assign([5]);
      pattern.prepare({ ...TIMES, repeat: 2, end: "high", onDone: () => events.push("done") });
      for (const expected of [["done"], ["done", "done"]]) {
        pattern.start();
        machine.run(3000);
        assert.equal(events.length, expected.length - 1);
        machine.run(1000);
        assert.deepEqual([events, machine.open.timers], [expected, 0]);
        leds.reset();
        near(model.currents()[5], average(255));
      }
      assertClean();
    });
  });

  it("switch by hand, at once or along a ramp that may be logarithmic", () => {
    const midway = (options) => {
      const { leds, model, machine, assertClean } = aw20144Bench();
      leds.patterns[1].assign([0]);
      leds.patterns[1].manual(options);
      assert.deepEqual(lit(model), []);
      leds.patterns[1].switch(true);
      machine.run(520);
      assertClean();
      return model.currents()[0] / average(255);
    };
    near(midway({ on: false }), 1);
    near(midway({ rise: 1040 }), 0.5, 0.01);
    const share = midway({ rise: 1040, logarithmic: true });
    assert.ok(share > 0 && share < 0.3);
  });

  it("leave a running pattern in phase while another starts", () => {
    const { leds, model, machine } = aw20144Bench({ runZero: "stops" });
    leds.patterns[0].assign([0]);
    leds.patterns[0].play(TIMES);
    machine.run(520);
    leds.patterns[1].play(TIMES);
    leds.patterns[1].stop();
    near(model.currents()[0] / average(255), 0.5, 0.02);
  });

  it("refuse bad options, and a start or switch that is out of turn", () => {
    const { leds, machine } = aw20144Bench();
    const [pattern] = leds.patterns;
    machine.resetTraffic();
    assert.throws(() => pattern.play({ rise: 9000 }), /rise must be .* 8300 ms/);
    assert.throws(() => pattern.play({ high: 5, low: 6 }), /low must be .* 0 to 5/);
    assert.throws(() => pattern.play({ repeats: 2 }), /did you mean "repeat"/);
    assert.throws(() => pattern.assign([144]), /channel must be/);
    assert.throws(() => pattern.start(), /call prepare or play first/);
    assert.throws(() => pattern.switch(true), /call manual first/);
    leds.flush();
    assert.equal(machine.traffic.bytes, 0);
  });
});

describe("AW20144 detection", () => {
  it("names the open and shorted LEDs, then restores picture and pattern", () => {
    underEach(AW20144_SWITCHES, (switches) => {
      const { leds, model, assertPicture } = litBench(switches);
      leds.patterns[0].assign([3]);
      leds.patterns[0].manual({ on: true, high: SLOPE[3] });
      model.inject({ open: [0, 77], short: [3, 143] });
      assert.deepEqual(leds.detect(), { open: [0, 77], short: [3, 143] });
      model.inject({ open: [], short: [] });
      assert.deepEqual(leds.detect(), { open: [], short: [] });
      leds.setLevel(3, 0);
      leds.flush();
      assertPicture();
    });
  });

  it("works at any current, and never passes it", () => {
    for (const current of [0.2, 10, 40]) {
      const { leds, model } = litBench({}, { current, lines: 8 });
      model.inject({ open: [9] });
      let highest = 0;
      model.onWrite = () => (highest = Math.max(highest, ...model.peaks()));
      assert.deepEqual(leds.detect(100).open, [9]);
      assert.ok(highest <= current + 1e-9, `${highest} mA`);
    }
  });

  it("throws, and gives no clean result, if the chip is asleep or stops meanwhile", () => {
    const { leds, model, machine, assertPicture } = litBench();
    leds.sleep();
    assert.throws(() => leds.detect(), /must be awake/);
    leds.wake();
    machine.at(machine.us / 1000 + 100, () => model.fault("power-cycle"));
    assert.throws(() => leds.detect(), /stopped during detection/);
    leds.flush();
    assertPicture();
  });

  it("has the picture back at the next flush, whichever write fails", () => {
    for (let nth = 1, failed = true; failed; nth++) {
      const { leds, machine, assertPicture } = litBench();
      machine.failWrite(nth, 2);
      try {
        leds.detect(1);
        failed = false;
      } catch (error) {
        assert.match(error.message, /does not answer/);
      }
      machine.failWrite(0);
      leds.flush();
      assertPicture();
    }
  });
});

describe("AW20144 faults", () => {
  for (const fault of ["undervoltage", "overheat"]) {
    it(`reports ${fault} once, and restores the picture when it has passed`, () => {
      underEach(AW20144_SWITCHES, (switches) => {
        const { leds, model, machine, events, assertPicture } = litBench(switches);
        model.fault(fault, 600);
        leds.poll();
        leds.setLevel(0, SLOPE[0]);
        leds.flush();
        machine.run(550);
        assert.deepEqual([events, leds.running, lit(model)], [[fault], false, []]);
        machine.run(400);
        assert.deepEqual([events, machine.open.timers], [[fault, `${fault} over`], 0]);
        assertPicture();
      });
    });
  }

  it("meets a fault that is there when it wakes, and runs its pattern afterwards", () => {
    const { leds, model, machine, events } = aw20144Bench();
    leds.patterns[0].play({ rise: 500 });
    leds.sleep();
    model.fault("overheat", 400);
    leds.wake();
    assert.equal(leds.running, false);
    machine.run(1000);
    assert.deepEqual([events, leds.patterns[0].running], [["overheat", "overheat over"], true]);
  });

  it("stays lit without protection, and says nothing without detection", () => {
    const options = { overheat: { protect: false }, undervoltage: { detect: false } };
    const { leds, model, events, assertPicture } = litBench({}, options);
    model.fault("overheat");
    model.fault("undervoltage");
    leds.poll();
    assert.deepEqual(events, ["overheat"]);
    assertPicture();
  });

  it("keeps for `status` the flags that a poll has cleared", () => {
    const rollOff = { temperature: 90, percent: 55 };
    const { leds, model, events } = litBench({}, { rollOff });
    const raised = () => Object.entries(leds.status()).flatMap(([key, up]) => (up ? [key] : []));
    model.inject({ temperature: 95 });
    near(model.currents()[0], 0.55 * average(SLOPE[0]));
    model.inject({ temperature: 25, rext: "open" });
    leds.poll();
    assert.deepEqual(raised(), ["rollOff", "rextOpen"]);
    model.inject({ rext: "short" });
    assert.deepEqual(raised(), ["overcurrent"]);
    model.inject({ rext: "fitted" });
    assert.deepEqual(raised(), []);
    assert.deepEqual(events, ["rext-open", "overcurrent", "rext-open over", "overcurrent over"]);
  });

  it("finds a silent reset in a poll, or before a new scale could light a forged current", () => {
    for (const notice of [(leds) => leds.poll(), (leds) => (leds.setScale(9, 1), leds.flush())]) {
      const { leds, model, machine, events } = litBench();
      model.fault("power-cycle");
      machine.run(5);
      // In page 0, these two enable the chip at 40 mA.
      leds.setLevels([0x71, 0xff]);
      leds.flush();
      let highest = 0;
      model.onWrite = () => (highest = Math.max(highest, ...model.peaks()));
      notice(leds);
      assert.deepEqual([events, lit(model).length], [["lost", "lost over"], 144]);
      assert.ok(highest <= 20);
      assert.equal(leds.status().powerUp, true);
    }
  });
});

describe("AW20144 in a clock group", () => {
  it("breathes in phase, through a fault of the master too", () => {
    const machine = new Machine();
    const addresses = [0x20, 0x21, 0x25];
    const models = addresses.map((address) =>
      machine.attach(new AW20144Model({ address }), { ...BUS, clockLine: "sync" }),
    );
    const timer = machine.Timer;
    const chips = addresses.map(
      (address) => () => new AW20144({ i2c: { io: machine.I2C, ...BUS, address }, timer }),
    );
    const group = new ClockGroup({ chips, timer });
    group.startInPhase(({ patterns: [pattern] }) => {
      pattern.assign([0]);
      pattern.prepare({ rise: 2100, fall: 2100 });
      return pattern;
    });
    const assertInPhase = () => {
      const [first, ...others] = models.map((model) => model.currents()[0]);
      assert.ok(first > average(50));
      near(others, [first, first], average(1.01));
    };
    machine.run(1000);
    assertInPhase();
    models[0].fault("undervoltage", 300);
    group.poll();
    machine.run(1500);
    assertInPhase();
    group.close();
    assert.deepEqual([machine.violations, machine.open], [[], NOTHING_OPEN]);
  });
});
