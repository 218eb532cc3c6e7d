/** What the matrix drivers write never overdrives an LED, and never lights one that should be dark. */
import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { ClockGroup } from "../../modules/drivers/shared/clock-group.js";
import { Machine } from "../../modules/emulator/machine.js";
import { DriverBench, DRIVERS } from "../contract/driver-bench.js";
import { BUS, ENABLE, forEachSetting, range, settingsOf } from "../contract/subjects.js";
import { startRobot } from "../support/robot.js";

const [AW20036, AW20144, AW9818] = DRIVERS;

/** A test on a new chip under each reading of its datasheet. Each byte is held to `limit`'s mA. */
function always(subject, title, test, settings = settingsOf(subject)) {
  it(title, () =>
    forEachSetting(settings, (setting) => {
      const bench = new DriverBench(subject, setting);
      const { model, machine } = bench;
      const events = [];
      const open = (options = {}) =>
        bench.open({ onFault: ({ kind }) => events.push(kind), ...options }).driver;
      const dip = () => (model.fault("power-cycle"), machine.run(20));
      const limit = (mA) => (model.peakLimit = mA);
      test({ bench, model, machine, events, open, dip, limit, setting });
      bench.assertClean();
    }),
  );
}

const only = (channel, mA) => (other) => (other === channel ? mA : Infinity);

for (const subject of [AW20036, AW20144, AW9818]) {
  const { name, top, address, pinName } = subject;

  describe(`the ${name}`, () => {
    const calls = {
      "a sleep and a wake": (leds, dip) => (dip(), leds.sleep(), leds.wake()),
      "a wake": (leds, dip) => (leds.sleep(), dip(), leds.wake()),
      "a new setting": (leds, dip) => (dip(), leds.configure({ clock: "master" })),
      "a setting in sleep": (leds, dip) => {
        leds.sleep();
        dip();
        leds.configure({ current: 10 });
        leds.wake();
      },
      "its own reset": (leds, dip) => (dip(), leds.reset()),
    };
    for (const [call, act] of Object.entries(calls)) {
      always(subject, `keeps its current, and reports a silent reset before ${call}`, (t) => {
        const leds = t.open({ current: 10 });
        t.limit(10);
        leds.setLevel(0, top);
        leds.flush();
        act(leds, t.dip);
        assert.equal(t.model.peaks()[0], leds.current);
        assert.deepEqual(t.events, ["lost"]);
      });
    }

    always(subject, "does not show on waking what was darkened in sleep", (t) => {
      const leds = t.open();
      t.bench.show();
      leds.sleep();
      t.bench.set(1, 0);
      t.limit(only(1, 0));
      leds.wake();
      t.bench.assertPicture();
    });

    always(subject, "finishes in a poll the flush that failed", ({ bench, machine, open }) => {
      const leds = open();
      machine.failWrite(1);
      assert.throws(() => bench.show(), /does not answer/);
      leds.poll();
      bench.assertPicture();
    });

    always(
      subject,
      "is held in shut-down with a silent bus, and wakes with the newest picture",
      ({ bench, machine, events, open }) => {
        const leds = open();
        subject.animate(leds, [0]);
        leds.shutDown();
        const cost = bench.cost(() => {
          leds.clear();
          if (subject === AW9818) leds.configure({ mode: "matrix" });
          bench.show(1);
          leds.poll();
          machine.run(1000);
        });
        assert.deepEqual([cost, machine.level(ENABLE), leds.running], [[0, 0], 0, false]);
        bench.assertDark();
        leds.wake();
        bench.assertPicture();
        leds.shutDown();
        leds.close();
        bench.assertFree();
        assert.deepEqual(events, []);
      },
      settingsOf(subject).map((setting) => ({ ...setting, pins: true })),
    );

    it("names the pin that shutDown needs, and the cure for too low a current", () => {
      const { driver } = new DriverBench(subject).open();
      assert.throws(() => driver.shutDown(), new RegExp(`needs the option enable.*${pinName}`));
      const cure = new RegExp(
        `^RangeError: ${name} current must be .* \\(for less, use .*, not 0.15`,
      );
      assert.throws(() => driver.configure({ current: 0.15 }), cure);
      assert.equal(driver.running, true);
    });

    it("is shut down with its group, whose pin only the group raises", () => {
      const machine = new Machine();
      const timer = machine.Timer;
      const addresses = [address, address + 1];
      const wiring = { ...BUS, enable: ENABLE, clockLine: "sync" };
      const models = addresses.map((it) =>
        machine.attach(new subject.Model({ address: it }), wiring),
      );
      const chips = addresses.map(
        (it) => () => new subject.Driver({ i2c: { io: machine.I2C, ...BUS, address: it }, timer }),
      );
      const group = new ClockGroup({ chips, timer, enable: { io: machine.Digital, pin: ENABLE } });
      const lit = () => models.map((model) => model.peaks()[0] > 0);
      group.shutDown();
      for (const chip of group.chips) {
        chip.setLevel(0, top);
        chip.reset();
      }
      assert.deepEqual([machine.level(ENABLE), lit()], [0, [false, false]]);
      group.wake();
      assert.deepEqual([lit(), machine.violations], [[true, true], []]);
    });

    it("reports in the robot a reset before its sleep, and one during it", () => {
      const { robot, emulated, events, run } = startRobot({
        chips: [{ name: "chip", kind: name, address }],
        leds: [{ chip: "chip", count: 2, rating: 10 }],
      });
      const dip = () => (emulated.chips[0].fault("power-cycle"), run(20));
      const sleep = () => robot.sleep();
      robot.play({ zone: "all", effect: "solid", color: "white" });
      emulated.chips[0].peakLimit = 10;
      run(40);
      for (const steps of [
        [dip, sleep],
        [sleep, dip],
      ]) {
        for (const step of steps) step();
        robot.wake();
        run(40);
        const told = events.splice(0).map(({ event, kind }) => kind ?? event);
        assert.deepEqual(told, ["reset", "recovered"]);
        assert.ok(emulated.chips[0].peaks()[0] > 9);
      }
      assert.deepEqual(emulated.violations, []);
    });
  });
}

describe("frames that a silent reset sends to page 0", () => {
  always(AW20036, "cannot light an AW20036 at the current that they forge", (t) => {
    const leds = t.open({ current: 10 });
    t.limit(10);
    leds.setLevels(range(36).fill(9));
    leds.flush();
    t.dip();
    // In page 0 these wake the chip, with every LED on at 160 mA.
    leds.setLevels([0, 0, 0, 120, 0, 0]);
    t.bench.attempt(() => leds.flush());
    t.machine.run(20);
    leds.setDim(10, 62);
    leds.setLevel(10, 255);
    leds.flush();
    assert.deepEqual([t.model.peaks()[10], t.events], [(10 * 62) / 63, ["lost"]]);
  });

  always(AW20144, "cannot light an AW20144 whose scales were all 0", (t) => {
    const leds = t.open({ current: 10 });
    t.limit(10);
    for (const channel of range(144)) leds.setScale(channel, 0);
    leds.flush();
    t.dip();
    leds.setLevels([0x71, 0xff]);
    leds.flush();
    leds.setScale(1, 255);
    leds.flush();
    assert.deepEqual([t.model.peaks()[1], t.events], [leds.current, ["lost"]]);
  });
});

describe("a limit that is set along with a level", () => {
  const SCALES = [
    [AW20036, "setDim", 8, 63],
    [AW20144, "setScale", 32, 255],
  ];
  for (const [subject, setScale, low, full] of SCALES) {
    always(subject, `holds from the first byte on the ${subject.name}`, (t) => {
      const leds = t.open({ current: 10 });
      t.limit(only(1, (40 * low) / full));
      leds[setScale](1, low);
      leds.setLevel(1, 255);
      leds.configure({ current: 40 });
      leds.flush();
      leds.detect?.(1);
      assert.equal(t.model.peaks()[1], (40 * low) / full);
    });

    always(subject, `is lifted only once the ${subject.name}'s LED is dark`, (t) => {
      const leds = t.open();
      leds[setScale](1, 0);
      leds.setLevel(1, 255);
      leds.flush();
      t.limit(0);
      leds[setScale](1, full);
      leds.setLevel(1, 0);
      leds.flush();
      t.limit(20);
      t.bench.show().assertPicture();
    });
  }

  const LIMITS = [
    [AW20036, "setDim", 0, 63],
    [AW20036, "setEnabled", false, true],
    [AW20144, "setScale", 0, 255],
  ];
  for (const [subject, method, shut, open] of LIMITS) {
    always(subject, `is lifted last though ${method} has failed to arrive before`, (t) => {
      const leds = t.open();
      leds[method](1, shut);
      leds.setLevel(1, 255);
      leds.flush();
      t.limit(0);
      leds[method](1, open);
      t.machine.failWrite(1);
      assert.throws(() => leds.flush(), /does not answer/);
      leds.setLevel(1, 0);
      leds.flush();
      t.limit(20);
      t.bench.show().assertPicture();
    });
  }

  always(AW20144, "holds through page 4", (t) => {
    const page4 = t.setting.switches.page4First === "sl" ? "scale-first" : "level-first";
    const leds = t.open({ current: 40, page4 });
    t.limit((40 * 32) / 255);
    leds.setScale(1, 32);
    leds.setLevel(1, 255);
    leds.flush();
    assert.ok(t.model.peaks()[1] > 5);
  });

  always(AW20144, "is not undone by a setting that starts a stopped AW20144", (t) => {
    const leds = t.open();
    t.bench.show();
    t.model.fault("undervoltage", 5);
    t.machine.run(10);
    t.bench.set(1, 0);
    t.limit(only(1, 0));
    leds.configure({ logicLevel: 2.4 });
    leds.poll();
    t.bench.assertPicture();
  });

  always(AW20036, "keeps a disabled LED of the AW20036 dark", ({ open, limit, model }) => {
    const leds = open();
    limit(only(0, 0));
    leds.setEnabled(0, false);
    leds.setLevels([255, 255]);
    leds.flush();
    assert.deepEqual(model.peaks().slice(0, 2), [0, 20]);
  });
});

for (const subject of [AW20036, AW20144]) {
  describe(`a pattern of the ${subject.name}`, () => {
    const TIMES = { rise: 130, fall: 130 };

    always(subject, "is started by the next flush, whichever write of play has failed", (t) => {
      const leds = t.open();
      const [pattern] = leds.patterns;
      pattern.assign([0]);
      for (let nth = 1, done = false; !done; nth++) {
        pattern.stop();
        t.machine.failWrite(nth);
        done = t.bench.attempt(() => pattern.play(TIMES));
        t.bench.mend();
        leds.flush();
        assert.equal(pattern.running, true, `after write ${nth}`);
      }
    });

    always(subject, "gives its LEDs back when it stops, and takes them again", (t) => {
      const leds = t.open();
      const [pattern] = leds.patterns;
      pattern.assign([0]);
      pattern.play(TIMES);
      pattern.stop();
      t.bench.show().assertPicture();
      pattern.manual();
      assert.equal(t.model.peaks()[0], 0);
    });

    always(subject, "lights neither an LED that leaves it nor one that joins it dark", (t) => {
      const leds = t.open();
      const [pattern, dark] = leds.patterns;
      pattern.assign([0]);
      pattern.manual();
      dark.manual({ on: true, high: 0 });
      t.limit(0);
      pattern.assign([]);
      dark.assign([1]);
      leds.setLevel(1, 255);
      pattern.switch(true);
      dark.manual({ on: false, high: 255 });
      t.bench.assertDark();
    });

    always(subject, "is not stopped at a current that has failed to fall", (t) => {
      const leds = t.open({ current: 40 });
      const [pattern] = leds.patterns;
      pattern.assign([0]);
      pattern.play({ ...TIMES, repeat: 1 });
      leds.setLevel(0, 255);
      leds.flush();
      t.limit(10);
      t.model.fault("nack");
      assert.throws(() => leds.configure({ current: 10 }), /does not answer/);
      assert.throws(() => pattern.stop(), /does not answer/);
      t.model.endFault("nack");
      t.machine.Timer.delay(400);
      leds.poll();
      assert.equal(t.model.peaks()[0], leds.current);
    });

    always(subject, "is back after one poll, once a fault that came to stop it has passed", (t) => {
      const leds = t.open({ undervoltage: { protect: false } });
      leds.patterns[0].play(TIMES);
      t.model.fault("undervoltage");
      leds.poll();
      leds.configure({ undervoltage: { protect: true } });
      t.model.endFault("undervoltage");
      leds.poll();
      assert.deepEqual([t.model.awake, leds.patterns[0].running], [true, true]);
    });

    always(subject, "waits for start when it is prepared while it runs", ({ open }) => {
      const [pattern] = open().patterns;
      pattern.play(TIMES);
      pattern.prepare(TIMES);
      assert.equal(pattern.running, false);
    });

    always(
      subject,
      "tells of its end though the read that had the news failed",
      ({ open, model, machine }) => {
        let ends = 0;
        const [pattern] = open().patterns;
        pattern.play({ ...TIMES, repeat: 1, onDone: () => ends++ });
        // ISRFLT is the first read after INTN falls; PAT0CFG is the one after PATGO says "stopped".
        if (subject === AW20036) machine.failRead(1, Infinity);
        model.onRead = (register, value) => {
          if (register !== 0x45 || value & 0x10) return;
          model.onRead = undefined;
          machine.failRead(1, Infinity);
        };
        machine.run(1500);
        assert.equal(ends, 1);
      },
      [{ pins: true }],
    );

    always(
      subject,
      "is polled on time, however often other calls come",
      ({ open, machine }) => {
        let ends = 0;
        const leds = open();
        leds.patterns[0].play({ ...TIMES, repeat: 1, onDone: () => ends++ });
        for (let ms = 0; ms < 600; ms += 10) {
          leds.patterns[1].play({ ...TIMES, repeat: 9 });
          leds.configure({ current: 20 });
          machine.run(10);
        }
        assert.equal(ends, 1);
      },
      [{ pins: true }],
    );
  });
}

describe("a fade of the AW9818", () => {
  always(AW9818, "in the mode that a reset gives is not taken for one", (t) => {
    const leds = t.open({ mode: "half", current: 20 });
    for (const nth of [1, 2, 3]) {
      t.machine.failRead(nth);
      t.bench.attempt(() => leds.reset());
      t.bench.mend();
      leds.poll();
    }
    assert.deepEqual(t.events, []);
  });

  always(
    AW9818,
    "is polled on time, however often other calls come",
    ({ open, machine }) => {
      const ends = [];
      const leds = open({ mode: "half", onDone: (channel) => ends.push(channel) });
      leds.fadeIn(0, 500);
      for (let channel = 1; channel < 70; channel++) {
        leds.fadeIn(channel, 2000);
        leds.flush();
        machine.run(10);
      }
      assert.deepEqual(ends, [0]);
    },
    [{}],
  );

  always(AW9818, "comes back after a reset in sleep, in the mode that a reset gives too", (t) => {
    const leds = t.open({ mode: "half", current: 20 });
    leds.setLevel(0, 63);
    leds.fadeIn(0, 0);
    leds.flush();
    leds.sleep();
    t.dip();
    leds.wake();
    assert.deepEqual([t.model.peaks()[0], t.events], [20, ["lost"]]);
  });
});
