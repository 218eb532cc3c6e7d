import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { Finding } from "../../modules/base/chip.js";
import { AW20036Chip } from "../../modules/drivers/aw20036/chip.js";
import { AW20036_SWITCHES, AW20036Model } from "../../modules/emulator/chips/aw20036.js";
import { ALL, bench, BUS, cost, DARK, highestDuring, INTN, near } from "../support/aw20036.js";

const SHARES = ALL.map((channel) => ((channel + 1) / 36) ** 2);
const BREATH = { rise: 1040, on: 40, fall: 1040, off: 40 };

function open(machine, options) {
  const i2c = { io: machine.I2C, ...BUS, hz: 400_000, address: options.address ?? 0x3a };
  const chip = new AW20036Chip({
    i2c,
    timer: machine.Timer,
    current: 20,
    channels: ALL,
    ...options,
  });
  const code = (share) => chip.codes[Math.round(share * (chip.codes.length - 1))];
  const draw = (shares, first = 0) => {
    chip.levels.set(shares.map(code), first);
    chip.touch(first, first + shares.length - 1);
    chip.flush();
  };
  return { chip, code, draw };
}

function running(precision, switches, options) {
  const { machine, model } = bench(switches, { interrupt: INTN, clockLine: 0 });
  const { chip, code, draw } = open(machine, { precision, ...options });
  chip.restore("own");
  draw(SHARES);
  const assertPicture = () => {
    near(
      model.currents(),
      SHARES.map((share) => chip.share(code(share)) * 20 * chip.duty),
    );
    assert.deepEqual(machine.violations, []);
  };
  return { machine, model, chip, code, draw, assertPicture };
}

describe("AW20036Chip", () => {
  describe("codes at full precision", () => {
    const luminance = (lightness) =>
      lightness > 8 ? ((lightness + 16) / 116) ** 3 : lightness / 903.3;

    it("keep all 255 levels of the CIE 1931 curve distinct, rising and within 2 %", () => {
      const { model, draw } = running("full");
      let before = 0;
      for (let level = 1; level <= 255; level++) {
        const share = luminance((100 * level) / 255);
        draw([share]);
        const shown = model.peaks()[0] / 20;
        assert.ok(shown > before && Math.abs(shown / share - 1) < 0.02, `level ${level}`);
        before = shown;
      }
    });

    it("overshoot by at most 1.6 % of full scale between the DIM and the FADE byte", () => {
      const { chip, code } = running("full");
      const overshoot = (from, to) =>
        chip.share((to & 0xff) | (from & 0xff00)) - Math.max(chip.share(from), chip.share(to));
      const codes = Array.from({ length: 256 }, (_, level) => code(luminance((100 * level) / 255)));
      for (const from of codes) for (const to of codes) assert.ok(overshoot(from, to) <= 0.016);
      for (let i = 1; i < chip.codes.length; i++) {
        const step = (chip.codes[i] & 0xff) - (chip.codes[i - 1] & 0xff);
        assert.ok(step === 0 || step === 1);
      }
    });
  });

  for (const [precision, frame, pixel] of [
    ["full", 74, 8],
    ["fade", 38, 5],
  ]) {
    describe(`with precision "${precision}"`, () => {
      it("has codes that pass what was asked by no more than its rounding", () => {
        const { chip } = running(precision);
        const errors = Array.from(
          chip.codes,
          (code, i) => chip.share(code) - i / (chip.codes.length - 1),
        );
        assert.ok(Math.max(...errors.map(Math.abs)) <= chip.rounding + 1e-12);
        assert.deepEqual([chip.codes[0], chip.share(chip.codes.at(-1))], [0, 1]);
      });

      it("sends a frame or a pixel in one write, and nothing for no change", () => {
        const { machine, chip, draw, assertPicture } = running(precision);
        assert.deepEqual(
          cost(machine, () => draw(DARK)),
          [1, frame],
        );
        assert.deepEqual(
          cost(machine, () => draw([1, 1, 1], 33)),
          [1, pixel],
        );
        assert.deepEqual(
          cost(machine, () => chip.flush()),
          [0, 0],
        );
        machine.failWrite(1, 5);
        assert.throws(() => draw(SHARES), /0x3A/);
        chip.flush();
        assertPicture();
      });

      it("works with bursts off or limited", () => {
        for (const burst of [1, 7]) {
          running(precision, { autoIncrement: burst > 1 }, { burst }).assertPicture();
        }
      });

      it("mends scrambled levels, DIM and PAT in one burst", () => {
        const { machine, model, chip, assertPicture } = running(precision);
        model.fault("corrupt");
        model.pattern.fill(2);
        assert.equal(chip.check(), 0);
        assert.deepEqual(
          cost(machine, () => chip.refresh()),
          [2, 3 + 74],
        );
        assertPicture();
        assert.ok(model.pattern.every((pattern) => pattern === 0));
      });

      it("notices a silent reset, whatever frames then wrote to page 0", () => {
        for (const stray of [0x00, 0x02, 0x78, 0xff]) {
          const { machine, model, chip, draw, assertPicture } = running(precision);
          model.fault("power-cycle");
          machine.run(1);
          new Uint8Array(chip.levels.buffer, chip.levels.byteOffset).fill(stray);
          chip.touch(0, 35);
          chip.flush();
          assert.equal(chip.check(), Finding.lost);
          assert.deepEqual(
            cost(machine, () => (draw(SHARES), chip.refresh())),
            [0, 0],
          );
          chip.restore("own");
          assert.equal(chip.check(), 0);
          assertPicture();
        }
      });

      it("breathes in the asked colour, from one short write", () => {
        for (const switches of AW20036_SWITCHES) {
          const { machine, model, chip } = running(precision, switches);
          const peaks = [0.3, 0.1, 0.004, 0];
          chip.breather.prepare(1, BREATH, "rise");
          chip.breather.assign(1, [3, 4, 5, 6], peaks);
          chip.flush();
          for (let round = 0; round < 2; round++) {
            chip.check();
            assert.deepEqual(
              cost(machine, () => chip.breather.start(1)),
              [1, 3],
            );
            machine.run(1060);
            near(
              model
                .peaks()
                .slice(3, 7)
                .map((mA) => mA / 20),
              peaks,
              0.31 / 126,
            );
            machine.run(1080);
            near(model.peaks().slice(3, 7), [0, 0, 0, 0]);
            chip.restore("own");
          }
          assert.deepEqual(machine.violations, []);
        }
      });

      it("lets LEDs join and leave a running breath without a flash or a change of phase", () => {
        const { machine, model, chip, code, draw, assertPicture } = running(precision);
        const { breather } = chip;
        const change = (action) => highestDuring(model, () => (action(), chip.flush()));
        breather.prepare(0, { ...BREATH, on: 1040 }, "rise");
        breather.assign(0, [0], [0.1]);
        chip.flush();
        breather.start(0);
        const start = machine.us / 1000;
        machine.run(1100);
        // FADEH rises as the first LED's DIM falls, and then the other way round.
        let highest = change(() => breather.assign(0, [0, 17], [0.1, 0.9]));
        assert.ok(highest[0] < 2.16 && highest[17] < 18.16);
        near(model.peaks()[17], 18, 0.16);
        highest = change(() => {
          breather.assign(0, [0], [0.1]);
          chip.levels[17] = code(SHARES[17]);
        });
        assert.ok(highest[0] < 2.16);
        machine.runUntil(start + 2080 + 520);
        near(model.peaks()[0], 1, 0.1);
        highest = change(() => {
          chip.levels[0] = code(SHARES[0]);
          breather.stop(0);
        });
        assert.ok(highest[0] < 1.1);
        assertPicture();
        draw(SHARES);
        assertPicture();
      });
    });
  }

  it("sends nothing until restore, and lights only the channels that have an LED", () => {
    const { machine, model } = bench({}, {});
    const { chip, draw } = open(machine, { precision: "full", channels: [1, 35], current: 2 });
    draw(ALL.map(() => 1));
    assert.deepEqual([machine.traffic.bytes, chip.peakCurrent], [0, 3.3]);
    chip.restore("own");
    near(
      model.peaks(),
      ALL.map((channel) => ([1, 35].includes(channel) ? 3.3 : 0)),
    );
    chip.close();
    assert.equal(machine.open.i2c, 0);
  });

  it("tells a fault for as long as it lasts, with INTN free, whether or not its flag returns", () => {
    for (const switches of AW20036_SWITCHES) {
      for (const kind of ["undervoltage", "overheat"]) {
        const { machine, model, chip, draw, assertPicture } = running("full", switches);
        const check = () => {
          let reads = 0;
          model.onRead = () => reads++;
          const findings = chip.check();
          assert.ok(reads <= 3);
          return findings;
        };
        assert.deepEqual([check(), chip.service()], [0, 0]);
        model.fault(kind);
        assert.equal(chip.service(), Finding[kind] | Finding.served);
        assert.deepEqual([machine.level(INTN), chip.service() & Finding.served], [1, 0]);
        draw(SHARES);
        assert.equal(check(), Finding[kind] | Finding.lost);
        chip.restore("own");
        assert.deepEqual([check(), machine.level(INTN)], [Finding[kind] | Finding.lost, 1]);
        model.endFault(kind);
        assert.equal(check(), Finding.lost);
        chip.restore("own");
        assert.equal(check(), 0);
        assertPicture();
        model.fault(kind);
        assert.equal(machine.level(INTN), 0);
      }
    }
  });

  it("frees the clock line when it sleeps, and runs on alone when its master has gone", () => {
    const { machine, model, chip, assertPicture } = running("full");
    const other = machine.attach(new AW20036Model({ address: 0x3b }), { ...BUS, clockLine: 0 });
    const master = open(machine, { precision: "full", address: 0x3b }).chip;
    chip.restore("master");
    chip.sleep();
    assert.deepEqual([model.awake, chip.check()], [false, 0]);
    master.restore("master");
    chip.restore("follower");
    assertPicture();
    other.fault("power-cycle");
    near(model.peaks(), DARK);
    chip.restore("own");
    assertPicture();
  });
});
