/** Runs on XS: the expanders' steady calls, on a host that itself allocates nothing. */
import { AW9106 } from "../../modules/drivers/aw9106/aw9106.js";
import { AW9106Chip } from "../../modules/drivers/aw9106/chip.js";
import { AW9523B } from "../../modules/drivers/aw9523b/aw9523b.js";
import { AW9523BChip } from "../../modules/drivers/aw9523b/chip.js";

const DRIVERS = { AW9523B: [AW9523B, AW9523BChip, 16], AW9106: [AW9106, AW9106Chip, 6] };

/** What the calls have brought about, to show that they did their work. */
export const seen = { transactions: 0, events: 0 };

function makeHost() {
  const registers = new Uint8Array(128).fill(0xff, 0x12, 0x14).fill(0x23, 0x10, 0x11);
  const host = {
    low: false,
    timers: [],
    timer: { set: (callback) => host.timers.push(callback), schedule() {}, delay() {} },
    toggleInputs() {
      registers[0] = registers[1] = ~registers[0];
    },
  };
  class I2C {
    write(bytes) {
      seen.transactions++;
      for (let i = 1; i < bytes.length; i++) registers[bytes[0] + i - 1] = bytes[i];
    }
    writeRead(bytes, into) {
      seen.transactions++;
      host.low = false;
      into[0] = registers[bytes[0]];
    }
  }
  class Digital {
    constructor({ onReadable }) {
      host.onEdge = onReadable;
    }
    read() {
      return host.low ? 0 : 1;
    }
  }
  host.options = { i2c: { io: I2C, data: 21, clock: 22 }, timer: host.timer };
  host.interrupt = { io: Digital, pin: 26 };
  return host;
}

/** Each of these returns one steady call, which takes the number of its turn. */
const CALLS = {
  frame(host, Driver, _, count) {
    const chip = new Driver({ ...host.options, leds: [...Array(count).keys()] });
    return (turn) => {
      for (let pin = turn % count; pin < count; pin++) chip.setLevel(pin, turn & 255);
      chip.flush();
    };
  },
  write(host, Driver) {
    const { Digital } = new Driver(host.options);
    const driven = new Digital({ pin: 0, mode: Digital.Output });
    const drain = new Digital({ pin: 1, mode: Digital.OutputOpenDrain });
    return (turn) => (driven.write(turn & 1), drain.write(turn & 1));
  },
  interrupt(host, Driver, _, count) {
    listen(new Driver({ ...host.options, interrupt: host.interrupt }), count);
    return () => (host.toggleInputs(), (host.low = true), host.onEdge());
  },
  read(host, Driver, _, count) {
    const input = listen(new Driver(host.options), count);
    return () => (host.toggleInputs(), input.read(), host.timers[1]());
  },
  poll(host, Driver, _, count) {
    listen(new Driver(host.options), count);
    return () => (host.toggleInputs(), host.timers[0]());
  },
  fade(host, Driver) {
    const chip = new Driver({ ...host.options, leds: [0] });
    return (turn) => (turn & 1 ? chip.fadeIn(0) : chip.fadeOut(0));
  },
  robot(host, _, Chip, count) {
    const onInput = () => seen.events++;
    const use = { channels: [1, 2, 3], inputs: [0, count - 1], current: 20, onInput };
    const chip = new Chip({ ...host.options, ...use });
    chip.restore("own");
    return (turn) => {
      chip.levels[2] = turn;
      chip.touch(2, 2);
      chip.flush();
      chip.refresh();
      host.toggleInputs();
      chip.service();
      chip.check();
    };
  },
  litter: () => () => (seen.last = {}),
};

function listen({ DigitalBank }, count) {
  const pins = 1 | (1 << (count - 1));
  const onReadable = () => seen.events++;
  return new DigitalBank({ pins, mode: DigitalBank.Input, rises: pins, falls: pins, onReadable });
}

/** A function that makes a call so many times. */
export function repeater(kind, name) {
  const call = CALLS[name](makeHost(), ...DRIVERS[kind]);
  let turn = 0;
  return (times) => {
    seen.transactions = seen.events = 0;
    while (times--) call(++turn);
  };
}
