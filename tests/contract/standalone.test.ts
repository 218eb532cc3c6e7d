/** What has gone wrong for users of other drivers, and must not with any of the five. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { DriverBench, DRIVERS } from "./driver-bench.js";
import { BURSTS, BUS_FAILURES, busFailures, ENABLE, forAnySequence } from "./subjects.js";
import { allSettings, forEachSetting, range, settingsOf, step } from "./subjects.js";

const WIRINGS = [{ pins: false }, { pins: true }];

/** Gives the driver its pins under every other setting. */
const wired = (settings) => settings.map((setting, i) => ({ ...setting, pins: i % 2 === 1 }));

for (const subject of DRIVERS) {
  const { channels, top, pinName } = subject;
  const address = `0x${subject.address.toString(16).toUpperCase()}`;
  const always = (title, test, settings = wired(settingsOf(subject))) =>
    it(title, () =>
      forEachSetting(settings, (setting) => {
        const bench = new DriverBench(subject, setting);
        test(bench);
        bench.assertClean();
      }),
    );

  describe(`the standalone ${subject.name}`, () => {
    always("starts dark, shows each level at its own channel, and sends it once", (bench) => {
      bench.open().assertDark();
      bench.show().assertPicture();
      assert.deepEqual(
        bench.cost(() => bench.show()),
        [0, 0],
      );
    });

    it(`sends a whole frame in ${subject.frame.join(" transactions of ")} bytes`, () => {
      const bench = new DriverBench(subject).open().show().show(1);
      assert.deepEqual(
        bench.cost(() => bench.show(2)),
        subject.frame,
      );
    });

    it("refuses a channel or a level that the chip lacks, and changes nothing", () => {
      const bench = new DriverBench(subject).open().show();
      const { driver } = bench;
      const cost = bench.cost(() => {
        for (const channel of [-1, channels, 0.5, NaN, "0"]) {
          assert.throws(() => driver.setLevel(channel, 1), /^RangeError: channel must be/);
        }
        for (const level of [-1, top + 1, 0.5, NaN, undefined]) {
          assert.throws(() => driver.setLevel(0, level), /^RangeError: level must be/);
        }
        driver.flush();
      });
      assert.deepEqual(cost, [0, 0]);
      bench.assertPicture();
    });

    always(
      "lights only the first LED, and then only the last",
      (bench) => {
        bench.open();
        for (const lit of [0, channels - 1]) {
          for (const led of bench.leds) bench.set(led, led === lit ? top : 0);
          bench.driver.flush();
          bench.assertPicture();
        }
      },
      BURSTS,
    );

    always(
      "never passes its current limit, not even between two bytes",
      (bench) => {
        const { model, machine } = bench;
        const look = () => assert.ok(Math.max(...model.peaks()) <= 20);
        bench.watching(look, () => {
          const { driver } = bench.open();
          for (const led of bench.leds) bench.set(led, top);
          driver.flush();
          driver.reset();
          model.fault("power-cycle");
          machine.run(20);
          bench.set(0, top - 1);
          driver.flush();
          driver.poll();
          bench.assertPicture();
          driver.close();
        });
      },
      [{ pins: true }, { burst: 5 }],
    );

    always(
      "takes over a chip that was left running when the host restarted",
      (bench) => {
        const { model, machine } = bench;
        const { driver } = bench.open({ current: 37 }).show();
        subject.animate(driver, bench.leds);
        machine.run(400);
        // The first driver has to let go of the bus, but the chip must hear nothing of that.
        model.fault("nack");
        driver.close();
        model.endFault("nack");
        assert.ok(model.currents().every((mA) => mA > 0));
        bench.open().assertDark();
        machine.run(300);
        bench.assertDark();
        bench.show(1);
        machine.run(300);
        bench.assertPicture();
      },
      settingsOf(subject),
    );

    always("brings the picture back after a reset, its own or a silent one", (bench) => {
      const { driver, model, machine } = bench.open().show();
      driver.reset();
      bench.show().assertPicture();
      model.fault("power-cycle");
      machine.run(20);
      driver.poll();
      bench.show().assertPicture();
      assert.deepEqual(
        bench.cost(() => bench.show()),
        [0, 0],
      );
    });

    always(
      "sends a still picture again whose write failed",
      (bench) => {
        const { driver, machine } = bench.open();
        for (const accepted of [0, 1, 2]) {
          machine.failWrite(1, accepted);
          assert.throws(() => bench.show(accepted), new RegExp(address));
          driver.flush();
          bench.assertPicture();
        }
      },
      BURSTS,
    );

    always(
      "finishes a reset whose write failed, yet arrived",
      (bench) => {
        const { driver, machine } = bench.open().show();
        for (const nth of [1, 2, 3]) {
          machine.failWrite(nth, 2);
          bench.attempt(() => driver.reset());
          bench.mend();
          driver.flush();
          bench.assertPicture();
        }
      },
      settingsOf(subject),
    );

    it("names the address and the pin to check when no chip answers, and frees all", () => {
      const missing = new DriverBench(subject, { pins: true });
      missing.model.fault("nack");
      assert.throws(() => missing.open(), new RegExp(`${address}.*${pinName}.*${ENABLE}`));
      missing.assertFree();

      const held = new DriverBench(subject, { pins: true, switches: subject.silentWhenDisabled });
      const unwired = { [subject.expander ? "reset" : "enable"]: undefined };
      assert.throws(() => held.open(unwired), new RegExp(`${address}.*${pinName}`));
      held.assertFree();
    });

    always(
      "frees all whichever transfer of its start fails, and can then be made again",
      (bench) => {
        for (const fail of ["failWrite", "failRead"]) {
          let nth = 0;
          while ((bench.machine[fail](++nth), !bench.attempt(() => bench.open())))
            bench.assertFree();
          assert.ok(nth > 1, "the constructor hid a bus error");
          bench.mend();
          bench.show().assertPicture();
          bench.driver.close();
        }
      },
      WIRINGS,
    );

    always(
      "is dark and free once closed, may be closed twice, and opens again",
      (bench) => {
        for (const variant of [0, 1]) {
          const { driver } = bench.open().show(variant);
          bench.assertPicture();
          subject.animate(driver, bench.leds);
          driver.close();
          bench.assertFree();
          const cost = bench.cost(() => {
            driver.close();
            for (const call of ["flush", "clear", "sleep", "wake", "reset", "poll"]) {
              assert.throws(() => driver[call](), /is closed/, call);
            }
            bench.machine.run(400);
          });
          assert.deepEqual(cost, [0, 0]);
          bench.assertDark();
        }
      },
      WIRINGS,
    );

    if (subject.expander) {
      always(
        "answers an interrupt on both ports in 2 transactions of 8 bytes, and sets a pin in 1 of 3",
        (bench) => {
          const { Digital } = bench.open({ leds: [] }).driver;
          const inputs = [0, channels - 1];
          const seen = [];
          for (const pin of inputs) {
            const edge = Digital.Rising | Digital.Falling;
            new Digital({ pin, mode: Digital.Input, edge, onReadable: () => seen.push(pin) });
          }
          for (const level of [0, 1]) {
            for (const pin of inputs) bench.model.drive(pin, level);
            assert.deepEqual(
              bench.cost(() => bench.machine.run(5)),
              [2, 8],
            );
            assert.deepEqual(seen.splice(0), inputs);
          }
          const output = new Digital({ pin: 1, mode: Digital.Output, initialValue: 1 });
          assert.deepEqual(
            bench.cost(() => output.write(0)),
            [1, 3],
          );
          assert.equal(bench.model.pinState(1), "low");
        },
        BURSTS.map((setting) => ({ ...setting, pins: true, leds: [] })),
      );
    }

    it("shows what was asked after each flush that succeeds, whatever came before", () => {
      const steps = [
        { weight: 3, arbitrary: step("set", fc.nat(channels - 1), fc.nat(top)) },
        { weight: 2, arbitrary: step("draw", fc.nat(top)) },
        { weight: 4, arbitrary: step("flush") },
        step("configure", fc.constantFrom(10, 20, 37)),
        ...["clear", "sleep", "wake", "reset", "poll"].map((name) => step(name)),
        ...BUS_FAILURES,
      ];
      forAnySequence(wired(allSettings(subject)), steps, (setting, list) => {
        const bench = new DriverBench(subject, setting).open().show();
        const user = userOf(bench);
        for (const [name, ...args] of list) bench.attempt(() => user[name](...args));
        bench.mend();
        user.flush();
        user.wake();
        user.flush();
        bench.assertClean();
      });
    });
  });
}

/** Calls a driver, and knows what it should show. What a failed call asked for still holds. */
function userOf(bench) {
  const { driver, subject } = bench;
  let asleep = false;
  return {
    ...busFailures(bench),
    set: (channel, level) => bench.set(channel, level),
    draw(variant) {
      for (const led of range(subject.channels)) bench.set(led, (led * 7 + variant) % subject.top);
    },
    flush() {
      driver.flush();
      if (asleep) bench.assertDark();
      else bench.assertPicture();
    },
    configure(current) {
      bench.limit = current;
      driver.configure({ current });
    },
    clear() {
      bench.asked.fill(0);
      driver.clear();
    },
    sleep() {
      asleep = true;
      driver.sleep();
    },
    wake() {
      asleep = false;
      driver.wake();
    },
    reset: () => driver.reset(),
    poll: () => driver.poll(),
  };
}
