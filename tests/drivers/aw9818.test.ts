import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { AW9818, ClockGroup } from "../../modules/drivers/aw9818/aw9818.js";
import { AW9818_SWITCHES, AW9818Model } from "../../modules/emulator/chips/aw9818.js";
import { Machine } from "../../modules/emulator/machine.js";
import {
  aw9818Bench,
  BUS,
  cost,
  lit,
  near,
  NOTHING_OPEN,
  range,
  underEach,
} from "../support/matrix.js";

const LEVELS = range(77).map((channel) => (channel % 63) + 1);
const peak = (level, current = 20) => (current * level) / 63;

/** Each reading with INTN and without. */
function always(options, test) {
  underEach([...AW9818_SWITCHES, { autoIncrement: false }], (switches) => {
    for (const intn of [true, false]) {
      const bench = aw9818Bench(switches, { intn, ...options });
      bench.leds.setLevels(LEVELS);
      test(bench);
      bench.assertClean();
    }
  });
}

describe("AW9818 in matrix mode", () => {
  it("shows each level at its own LED, through sleep and a change of current", () => {
    always({}, ({ leds, model, machine }) => {
      leds.sleep();
      leds.flush();
      assert.deepEqual(lit(model), []);
      leds.wake();
      leds.configure({ current: 39 });
      near(
        model.peaks(),
        LEVELS.map((level) => peak(level, 30)),
      );
      assert.deepEqual(
        cost(machine, () => machine.run(2000)),
        [0, 0],
      );
    });
  });

  it("sends a frame in 82 bytes, or singly to a chip that turns out to take no bursts", () => {
    const costs = [{}, { autoIncrement: false }].map((switches) => {
      const { leds, machine } = aw9818Bench(switches);
      const sent = (draw) => cost(machine, () => (draw(), leds.flush())).join("/");
      return [() => leds.setLevels(LEVELS), () => leds.setLevel(76, 0), () => {}].map(sent);
    });
    assert.deepEqual(costs, [
      ["2/82", "2/6", "0/0"],
      ["78/234", "2/6", "0/0"],
    ]);
  });

  it("refuses bad input, and fades that the mode lacks, with the bus silent", () => {
    const { leds, machine } = aw9818Bench({}, { mode: "half" });
    machine.resetTraffic();
    assert.throws(() => leds.setLevel(0, 64), /level must be .* 0 to 63/);
    assert.throws(() => leds.setLevels([1, 2], 76), /number of levels must be .* 0 to 1/);
    assert.throws(() => leds.fadeIn(77), /channel must be .* 0 to 76/);
    assert.throws(() => leds.fadeIn(0, 4000), /one of 0, 500, 1000, 2000, not 4000/);
    assert.throws(() => leds.pulse(0), /pulse needs the mode "full", not "half"/);
    assert.throws(() => leds.configure({ mode: "full", current: 5 }), /10 to 40 mA/);
    leds.flush();
    assert.deepEqual([machine.traffic.bytes, leds.configuration.mode], [0, "half"]);
  });
});

describe("AW9818 half fades", () => {
  it("run for each LED at its own time, and each end is reported once", () => {
    always({ mode: "half" }, ({ leds, model, machine, events }) => {
      leds.fadeIn(0, 0);
      leds.fadeIn(10, 500);
      leds.fadeIn(66, 1000);
      leds.fadeIn(76, 2000);
      leds.flush();
      machine.run(400);
      assert.deepEqual([events, leds.isFading(10), model.fading()], [[0], true, [10, 66, 76]]);
      machine.run(1900);
      assert.deepEqual(lit(model), [0, 10, 66, 76]);
      assert.deepEqual(events.splice(0), [0, 10, 66, 76]);
      near(model.peaks()[76], peak(LEVELS[76]));
      leds.fadeOut(66);
      leds.flush();
      machine.run(1300);
      assert.deepEqual([events, lit(model)], [[66], [0, 10, 76]]);
      assert.deepEqual(
        cost(machine, () => machine.run(2000)),
        [0, 0],
      );
    });
  });

  it("hold back a level and a reversal until the LED is free, but not its neighbours'", () => {
    always({ mode: "half" }, ({ leds, model, machine, events }) => {
      leds.fadeIn(20, 1000);
      leds.flush();
      machine.run(200);
      leds.setLevels(range(77).fill(7));
      leds.fadeOut(20, 500);
      leds.fadeIn(21, 0);
      leds.flush();
      near(model.peaks()[21], peak(7));
      machine.run(2200);
      assert.deepEqual([events, lit(model)], [[21, 20, 20], [21]]);
    });
  });

  it("are not disturbed by an UPDATE when that is barred", () => {
    const options = { mode: "half", updateWhileFading: false };
    const { leds, model, machine, events } = aw9818Bench({ updateRestarts: true }, options);
    leds.setLevels(LEVELS);
    leds.fadeIn(0, 1000);
    leds.flush();
    machine.run(600);
    leds.fadeIn(1, 500);
    leds.flush();
    machine.run(410);
    assert.deepEqual([events, model.fading()], [[0], [1]]);
  });

  it("can be chained, and the driver closed, from the callback", () => {
    let ends = 0;
    const onDone = (channel) => {
      if (++ends === 5) leds.close();
      else if (ends % 2) leds.fadeOut(channel, 500);
      else leds.fadeIn(channel, 500);
    };
    const { leds, machine, events, assertClean } = aw9818Bench({}, { mode: "half", onDone });
    leds.fadeIn(40, 500);
    leds.flush();
    machine.run(5000);
    assert.deepEqual([ends, events, machine.open], [5, [], NOTHING_OPEN]);
    assertClean();
  });

  it("end even if the read that cleared their status was lost on the way", () => {
    const { leds, model, machine, events, assertClean } = aw9818Bench({}, { mode: "half" });
    leds.fadeIn(0, 500);
    leds.flush();
    model.onRead = (register, value) => {
      if (register === 0x70 && value) throw new Error("noise");
    };
    machine.run(600);
    assert.match(events.pop().message, /does not answer/);
    machine.run(5100);
    assert.deepEqual([events, leds.isFading(0)], [[0], false]);
    assertClean();
  });

  it("come back by themselves after a silent reset", () => {
    always({ mode: "half" }, ({ leds, model, machine, events }) => {
      leds.fadeIn(30, 1000);
      leds.flush();
      machine.run(310);
      model.fault("power-cycle");
      machine.run(2000);
      assert.deepEqual([events, lit(model)], [["lost", "lost over", 30], [30]]);
    });
  });
});

describe("AW9818 full fades", () => {
  /** How often a channel goes from dark to lit within `ms`. */
  function countPulses({ machine, model }, channel, ms) {
    let pulses = 0;
    let bright = false;
    for (let passed = 0; passed < ms; passed += 125) {
      machine.run(125);
      const now = model.peaks()[channel] > peak(LEVELS[channel]) / 2;
      if (now && !bright) pulses++;
      bright = now;
    }
    return pulses;
  }

  it("re-arm, and run just as often as was asked", () => {
    always({ mode: "full" }, (bench) => {
      const { leds, model, events } = bench;
      leds.pulse(62, 1000, 3);
      leds.pulse(7, 0);
      leds.flush();
      assert.deepEqual([countPulses(bench, 62, 4500), events, lit(model)], [3, [7, 62], []]);
      leds.pulse(62, 1000);
      leds.flush();
      assert.deepEqual([countPulses(bench, 62, 2500), events], [1, [7, 62, 62]]);
    });
  });

  it("go on until told to end, and outlast sleep", () => {
    always({ mode: "full" }, (bench) => {
      const { leds, machine, events } = bench;
      leds.pulse(62, 1000, Infinity);
      leds.flush();
      leds.sleep();
      machine.run(3000);
      assert.deepEqual([lit(bench.model), events], [[], []]);
      leds.wake();
      assert.ok(countPulses(bench, 62, 3000) >= 2);
      leds.pulse(62, 1000, 0);
      leds.flush();
      machine.run(1300);
      assert.deepEqual([events, leds.isFading(62)], [[62], false]);
    });
  });

  it("are dropped at once by clear, and by a change of mode, which keeps the levels", () => {
    always({ mode: "full" }, ({ leds, model, machine, events }) => {
      for (const end of [() => leds.clear(), () => leds.configure({ mode: "matrix" })]) {
        leds.setLevels(LEVELS);
        leds.pulse(62, 4000, Infinity);
        leds.flush();
        machine.run(500);
        end();
        machine.run(5000);
        const shown = leds.configuration.mode === "matrix" ? LEVELS : range(77).fill(0);
        near(
          model.peaks(),
          shown.map((level) => peak(level)),
        );
      }
      assert.deepEqual(events, []);
    });
  });
});

describe("AW9818 fades under any calls and bus failures", () => {
  const channel = fc.constantFrom(0, 1, 2, 11, 12, 76);
  const step = fc.oneof(
    fc.tuple(fc.constant("level"), channel, fc.nat(63)),
    fc.tuple(fc.constant("fade"), channel, fc.nat(3), fc.nat(2)),
    fc.tuple(fc.constant("run"), fc.nat(700)),
    fc.tuple(fc.constant("failWrite"), fc.integer({ min: 1, max: 4 }), fc.nat(3)),
    fc.tuple(fc.constant("failRead"), fc.integer({ min: 1, max: 3 })),
    fc.tuple(fc.constantFrom("flush", "flush", "flush", "poll", "sleep", "wake", "reset")),
  );

  it("never touch a fading LED, and arrive at what was asked last", () => {
    const property = fc.property(
      fc.constantFrom(...AW9818_SWITCHES, { autoIncrement: false }),
      fc.record({
        mode: fc.constantFrom("half", "full"),
        intn: fc.boolean(),
        burst: fc.constantFrom(undefined, 5, 1),
        updateWhileFading: fc.boolean(),
      }),
      fc.array(step, { maxLength: 40, size: "max" }),
      (switches, options, steps) => {
        const { leds, model, machine, assertClean } = aw9818Bench(switches, options);
        const on = new Set();
        const fade = (n, code, count) => {
          if (options.mode === "full") return leds.pulse(n, [0, 1000, 2000, 4000][code], count);
          on[count ? "add" : "delete"](n);
          leds[count ? "fadeIn" : "fadeOut"](n, [0, 500, 1000, 2000][code]);
        };
        const actions = { fade, level: (n, level) => leds.setLevel(n, level) };
        for (const [name, ...values] of steps) {
          try {
            if (actions[name]) actions[name](...values);
            else (name in leds ? leds : machine)[name](...values);
          } catch (error) {
            assert.match(error.message, /does not answer/);
          }
        }
        machine.failWrite(0);
        machine.failRead(0);
        leds.wake();
        leds.flush();
        machine.run(30_000);
        near(
          model.peaks(),
          range(77).map((n) => (on.has(n) ? peak(leds.getLevel(n)) : 0)),
        );
        assert.deepEqual(
          range(77).filter((n) => leds.isFading(n)),
          [],
        );
        assertClean();
      },
    );
    fc.assert(property, { seed: 9818, numRuns: Number(process.env.RUNS ?? 100) });
  });
});

describe("AW9818 in a clock group", () => {
  it("fades two chips in step, and serves both on one INTN", () => {
    const machine = new Machine();
    const timer = machine.Timer;
    const done = [];
    const models = [];
    const chips = [0x3a, 0x3b].map((address) => {
      const wiring = { ...BUS, interrupt: 26, clockLine: "clkio" };
      models.push(machine.attach(new AW9818Model({ address }), wiring));
      const i2c = { io: machine.I2C, ...BUS, address };
      return () => new AW9818({ i2c, timer, mode: "half", onDone: () => done.push(address) });
    });
    const group = new ClockGroup({ chips, timer, interrupt: { io: machine.Digital, pin: 26 } });
    for (const chip of group.chips) {
      chip.setLevel(5, 63);
      chip.fadeIn(5, 2000);
    }
    group.flush();
    machine.run(1010);
    near(
      models.map((model) => model.peaks()[5]),
      [peak(32), peak(32)],
    );
    machine.run(1000);
    assert.deepEqual([done, group.chips[1].clock], [[0x3a, 0x3b], "follower"]);
    group.close();
    assert.deepEqual([machine.violations, machine.open], [[], NOTHING_OPEN]);
  });
});
