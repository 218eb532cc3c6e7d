/** Work for XS to measure, on a bus that only remembers and answers. */
import { AW20144 } from "../../modules/drivers/aw20144/aw20144.js";
import { AW20144Chip } from "../../modules/drivers/aw20144/chip.js";
import { AW9818 } from "../../modules/drivers/aw9818/aw9818.js";
import { AW9818Chip } from "../../modules/drivers/aw9818/chip.js";

/** Answers as a chip would, without allocating. An AW9818's fades are over whenever it is asked. */
class I2C {
  #pages = new Uint8Array(5 * 256);
  #page = 0;

  constructor({ address }) {
    this.#pages[address === 0x20 ? 0x2f : 0x00] = address === 0x20 ? 0x74 : 0x18;
    this.#pages.fill(0x7f, 0x70, 0x7b);
  }

  write(bytes) {
    if (bytes[0] === 0xf0) this.#page = (bytes[1] & 7) << 8;
    else if (this.#page > 0 || bytes[0] !== 0x2f) {
      for (let i = 1; i < bytes.length; i++) this.#pages[this.#page + bytes[0] + i - 1] = bytes[i];
    }
  }

  writeRead(register, into) {
    into[0] = this.#pages[this.#page + register[0]];
  }
}

/** `deafen` makes writes cost next to nothing. `tick` is the callback of the last timer made. */
export const bus = {
  deafen: (deaf) => (I2C.prototype.write = deaf ? () => {} : write),
  tick: undefined,
};
const { write } = I2C.prototype;

const timer = { delay() {}, schedule() {}, clear() {}, set: (tick) => (bus.tick = tick) };
const i2c = (address) => ({ io: I2C, data: 21, clock: 22, hz: 400_000, address });

function chip(Chip, address, length) {
  const channels = Array.from({ length }, (_, channel) => channel);
  const made = new Chip({ i2c: i2c(address), timer, current: 20, channels, precision: "full" });
  made.restore("own");
  return made;
}

export const chip20144 = () => chip(AW20144Chip, 0x20, 144);
export const chip9818 = () => chip(AW9818Chip, 0x3a, 77);
export const aw20144 = (options) => new AW20144({ i2c: i2c(0x20), timer, ...options });
export const aw9818 = (options) => new AW9818({ i2c: i2c(0x3a), timer, ...options });
