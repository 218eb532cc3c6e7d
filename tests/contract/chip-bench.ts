/** The five `Chip` classes, each on the model of its chip. */
import { AW20036Chip } from "../../modules/drivers/aw20036/chip.js";
import { AW20144Chip } from "../../modules/drivers/aw20144/chip.js";
import { AW9106Chip } from "../../modules/drivers/aw9106/chip.js";
import { AW9523BChip } from "../../modules/drivers/aw9523b/chip.js";
import { AW9818Chip } from "../../modules/drivers/aw9818/chip.js";
import { Bench, forEachSetting, KINDS, settingsOf } from "./subjects.js";

const aw20036 = { ...KINDS.AW20036, Chip: AW20036Chip, breathes: true };

export const CHIPS = [
  { ...aw20036, name: "AW20036 at full precision", frame: [1, 74] },
  { ...aw20036, name: "AW20036 with FADE only", precision: "fade" },
  { ...KINDS.AW20144, name: "AW20144", Chip: AW20144Chip, breathes: true },
  { ...KINDS.AW9818, name: "AW9818", Chip: AW9818Chip },
  { ...KINDS.AW9523B, name: "AW9523B", Chip: AW9523BChip },
  { ...KINDS.AW9106, name: "AW9106", Chip: AW9106Chip },
];

export class ChipBench extends Bench {
  /** The code asked of each channel. It is kept here, since the driver may change `levels`. */
  asked = Array(this.subject.channels).fill(0);

  constructor(subject, setting = {}, options = {}) {
    super(subject, setting);
    this.options = {
      i2c: this.i2c,
      timer: this.machine.Timer,
      current: 20,
      channels: this.leds,
      precision: subject.precision ?? "full",
      burst: setting.burst,
      ...options,
    };
    this.chip = new subject.Chip(this.options);
  }

  /** The average current of a channel at full scale, in mA. */
  get fullScale() {
    return this.chip.peakCurrent * this.chip.duty;
  }

  /** Asks for a share of full scale, as the engine does. */
  set(channel, share) {
    const { codes, levels } = this.chip;
    levels[channel] = this.asked[channel] = codes[Math.round(share * (codes.length - 1))];
    this.chip.touch(channel, channel);
  }

  /** Asks for a picture in which all LEDs are lit, and neighbours differ. */
  draw(variant = 0) {
    for (const led of this.leds) this.set(led, (1 + ((led * 7 + variant * 11) % 61)) / 61);
  }

  /** Brings the chip up, showing a picture. */
  light() {
    this.chip.restore("own");
    this.draw();
    this.chip.flush();
    return this;
  }

  assertPicture(except = []) {
    const { chip, fullScale } = this;
    this.assertCurrents(
      this.asked.map((code, led) => (except.includes(led) ? NaN : chip.share(code) * fullScale)),
    );
  }
}

/** A mocha test that runs `test` on a new bench for each setting, and allows no violation. */
export function onEveryBench(subject, test, settings = settingsOf(subject)) {
  return () =>
    forEachSetting(settings, (setting) => {
      const bench = new ChipBench(subject, setting);
      test(bench);
      bench.assertClean();
    });
}
