/** Work for XS to measure, on a bus that only answers. */
import { AW20036 } from "../../modules/drivers/aw20036/aw20036.js";
import { AW20036Chip } from "../../modules/drivers/aw20036/chip.js";

const ANSWERS = { 0x00: 0x18, 0x80: 2 };

class I2C {
  write() {}
  writeRead(register, into) {
    into[0] = ANSWERS[register[0]] ?? 0;
  }
}

const i2c = { io: I2C, data: 21, clock: 22, hz: 400_000, address: 0x3a };
const timer = { delay() {} };
const channels = Array.from({ length: 36 }, (_, channel) => channel);

export function chip(precision) {
  const made = new AW20036Chip({ i2c, timer, current: 20, channels, precision });
  made.restore("own");
  return made;
}

export function standalone() {
  return new AW20036({ i2c, timer });
}
