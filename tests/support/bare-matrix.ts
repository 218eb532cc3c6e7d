/** An AW20036 or AW20144 brought to first light by raw I2C. */
import { AW20036Model, AW20144Model } from "../../modules/emulator/index.js";
import { bareChip } from "./bare-chip.js";

export function bareAW20036(options = {}, machine?) {
  const chip = bareChip(new AW20036Model({ address: 0x3a, ...options }), machine);
  const page = (number) => chip.write(0xf0, 0xc0 | number);
  /** Wakes it with three columns, ALLON and 20 mA, and LED 0 at full; leaves it on page 0. */
  function light() {
    chip.write(0x80, 2);
    chip.write(0x03, 0x18);
    chip.write(0x01, 0);
    chip.machine.run(0.2);
    page(4);
    chip.write(0, 63, 255);
    page(0);
    return self;
  }
  const self = { ...chip, page, light, peak: (channel = 0) => chip.model.peaks()[channel] };
  return self;
}

export function bareAW20144(options = {}, machine?) {
  const chip = bareChip(new AW20144Model({ address: 0x20, ...options }), machine);
  const page = (number) => chip.write(0xf0, 0xc0 | number);
  /** Enables it with eight lines and GCC 51 (8 mA), and every LED at full; leaves it on page 0. */
  function light() {
    for (const number of [1, 2]) {
      page(number);
      chip.write(0, ...new Array(144).fill(255));
    }
    page(0);
    chip.write(0x00, 0xb1, 51);
    return self;
  }
  const self = { ...chip, page, light, peak: (channel = 0) => chip.model.peaks()[channel] };
  return self;
}
