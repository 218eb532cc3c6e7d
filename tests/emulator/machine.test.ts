import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { AW20036Model, Machine } from "../../modules/emulator/index.js";

const BUS = { data: 21, clock: 22, hz: 400_000 };
const bytes = (...values) => Uint8Array.from(values);

function withChip(machineOptions = {}, chipOptions = {}) {
  const machine = new Machine(machineOptions);
  const chip = machine.attach(new AW20036Model({ address: 0x3a, ...chipOptions }), BUS);
  return { machine, chip, i2c: new machine.I2C({ ...BUS, address: 0x3a, timeout: 10 }) };
}

describe("emulated timers", () => {
  it("fire on their tick and not before, oldest first", () => {
    const machine = new Machine();
    const fired = [];
    machine.run(0.5);
    machine.Timer.set(() => fired.push(["a", machine.us]), 10);
    machine.Timer.set(() => fired.push(["b", machine.us]), 10);
    machine.runUntil(9.999);
    assert.deepEqual(fired, []);
    machine.runUntil(10);
    assert.deepEqual(fired.flat(), ["a", 10_000, "b", 10_000]);
    assert.equal(machine.open.timers, 0);
  });

  it("repeat without drift, and catch up after a long callback", () => {
    const machine = new Machine({ earlyDelay: false });
    const times = [];
    machine.Timer.repeat(() => times.push(machine.Time.ticks) === 1 && machine.Timer.delay(25), 10);
    machine.run(50);
    assert.deepEqual(times, [10, 35, 35, 40, 50]);
  });

  it("pause without a delay, and go on when scheduled", () => {
    const machine = new Machine();
    let calls = 0;
    const timer = machine.Timer.set(() => calls++, 10, 10);
    machine.Timer.schedule(timer);
    machine.run(100);
    assert.equal(calls, 0);
    machine.Timer.schedule(timer, 5, 50);
    machine.run(55);
    assert.equal(calls, 2);
  });

  it("drop a one-shot timer after its callback, even if that scheduled it again", () => {
    const machine = new Machine();
    let calls = 0;
    const timer = machine.Timer.set(() => machine.Timer.schedule(timer, 5 + calls++), 5);
    machine.run(100);
    assert.equal(calls, 1);
    assert.throws(() => machine.Timer.schedule(timer, 5), /has fired/);
    machine.Timer.clear(timer);
  });

  it("do not fire a timer that an earlier callback of the same tick has cleared", () => {
    const machine = new Machine();
    machine.Timer.set(() => machine.Timer.clear(second), 1);
    const second = machine.Timer.set(() => assert.fail("fired"), 1);
    machine.run(2);
    assert.equal(machine.open.timers, 0);
  });

  it("return from a delay almost a tick early, unless told otherwise", () => {
    const after = (options) => {
      const machine = new Machine(options);
      machine.Timer.delay(2);
      return machine.us;
    };
    assert.deepEqual([after({}), after({ earlyDelay: false })], [1001, 2000]);
  });

  it("count ticks in 32 signed bits", () => {
    const machine = new Machine({ ticks: 2 ** 31 - 1 });
    let ticks;
    machine.Timer.set(() => (ticks = machine.Time.ticks), 1);
    machine.run(1);
    assert.equal(ticks, -(2 ** 31));
    machine.run(2 ** 31);
    assert.equal(machine.Time.ticks, 0);
  });

  it("let an exception out of run, as the device would abort", () => {
    const machine = new Machine();
    machine.Timer.set(() => machine.run(1), 1);
    assert.throws(() => machine.run(5), /from one of its own callbacks/);
  });

  it("come to an end under a callback that spins", () => {
    const machine = new Machine();
    let calls = 0;
    const spin = () => machine.Timer.set(spin, 0 * calls++);
    spin();
    machine.run(10);
    assert.ok(calls >= 1000);
  });
});

describe("emulated I2C", () => {
  it("takes nine bits a byte, counts address bytes, and writes the trace", () => {
    const trace = [];
    const { machine, i2c } = withChip({ onTrace: (record) => trace.push(record) });
    i2c.write(bytes(0xf0, 0xc0));
    i2c.writeRead(bytes(0), new Uint8Array(1));
    const absent = new machine.I2C({ ...BUS, address: 0x3b });
    assert.throws(() => absent.write(bytes(0xf0, 0xc0)), /write failed/);
    assert.deepEqual(trace, [
      { us: 0, bus: 0, address: 58, write: [240, 192] },
      { us: 73, bus: 0, address: 58, write: [0], read: [24] },
      { us: 168, bus: 0, address: 59, write: [240, 192], nack: true },
    ]);
    assert.deepEqual(machine.traffic, { transactions: 3, bytes: 8 });
    assert.equal(machine.busyUs, machine.us);
    machine.resetTraffic();
    assert.deepEqual(machine.traffic, { transactions: 0, bytes: 0 });
  });

  it("refuses what the ESP32 refuses, and frees an address on close", () => {
    const { machine, i2c } = withChip();
    assert.throws(() => new machine.I2C({ ...BUS, address: 0x3a }), /duplicate address/);
    assert.throws(() => new machine.I2C({ data: 21, clock: 22, address: 1 }), /invalid hz/);
    assert.throws(() => new machine.Digital({ pin: 21, mode: machine.Digital.Input }), /in use/);
    i2c.close();
    i2c.close();
    assert.throws(() => i2c.write(bytes(1)), /closed/);
    assert.equal(machine.open.i2c, 0);
    new machine.I2C({ ...BUS, address: 0x3a }).close();
  });

  it("probes with an empty write, which does not throw", () => {
    const { machine, i2c } = withChip();
    assert.equal(i2c.write(bytes()), undefined);
    assert.equal(new machine.I2C({ ...BUS, address: 0x3b }).write(bytes()), 1);
  });

  it("keeps the register pointer over a STOP", () => {
    const { i2c } = withChip();
    i2c.write(bytes(0x00));
    assert.deepEqual([...new Uint8Array(i2c.read(2))], [0x18, 0x80]);
  });

  for (const [nack, us] of [
    ["immediate", 28],
    ["timeout", 10_000],
  ]) {
    it(`loses ${us} us to a chip whose nack is "${nack}"`, () => {
      const { machine, chip, i2c } = withChip({}, { nack });
      chip.fault("nack", 20);
      assert.throws(() => i2c.write(bytes(0xf0, 0xc0)));
      assert.equal(machine.us, us);
      machine.runUntil(20);
      i2c.write(bytes(0xf0, 0xc0));
      assert.deepEqual(machine.violations, []);
    });
  }

  it("fails the nth write or read on request, a write after some of its bytes", () => {
    const { machine, i2c } = withChip();
    const into = new Uint8Array(3);
    machine.failWrite(2, 2);
    i2c.write(bytes(0x44, 1, 2, 3));
    assert.throws(() => i2c.write(bytes(0x44, 7, 8, 9)));
    machine.failRead();
    assert.throws(() => i2c.writeRead(bytes(0x44), into), /writeRead failed/);
    i2c.writeRead(bytes(0x44), into);
    assert.deepEqual([...into], [7, 2, 3]);
  });

  it("fails a write that has reached the chip whole, and a read that the chip has served", () => {
    const { machine, chip, i2c } = withChip();
    const flags = new Uint8Array(1);
    machine.failWrite(1, Infinity);
    assert.throws(() => i2c.write(bytes(0x09, 0x01)), /write failed/);
    chip.fault("overheat", 1);
    machine.run(2);
    machine.failRead(1, Infinity);
    assert.throws(() => i2c.writeRead(bytes(0x0b), flags), /writeRead failed/);
    assert.equal(flags[0], 0xfe, "the flag was set, and the buffer holds junk");
    i2c.writeRead(bytes(0x0b), flags);
    assert.equal(flags[0], 0);
  });

  it("lets a fault strike in the middle of a burst", () => {
    const { machine, chip, i2c } = withChip();
    const written = [];
    chip.onWrite = (register) => written.push(register);
    machine.at(0.1, () => chip.fault("nack", 1));
    assert.throws(() => i2c.write(bytes(0x44, 1, 2, 3, 4, 5, 6)));
    assert.deepEqual(written, [0x44, 0x45]);
  });

  it("refuses two chips at one address, and an address that a chip cannot have", () => {
    const { machine } = withChip();
    assert.throws(() => machine.attach(new AW20036Model({ address: 0x3a }), BUS), /already/);
    assert.throws(() => new AW20036Model({ address: 0x58 }), /0x38, 0x39, 0x3A, 0x3B/);
  });
});

describe("emulated pins", () => {
  it("give one edge for a wired-OR line, and only from the main loop", () => {
    const machine = new Machine();
    const [a, b] = [0x3a, 0x3b].map((address) =>
      machine.attach(new AW20036Model({ address }), { ...BUS, interrupt: 26 }),
    );
    const { Digital } = machine;
    let edges = 0;
    const onReadable = () => edges++;
    const pin = new Digital({ pin: 26, mode: Digital.Input, edge: Digital.Falling, onReadable });
    a.fault("intn-stuck", 5);
    assert.deepEqual([pin.read(), edges], [0, 0]);
    machine.at(2, () => b.fault("intn-stuck", 8));
    machine.runUntil(9);
    assert.deepEqual([pin.read(), edges], [0, 1]);
    machine.runUntil(10);
    assert.deepEqual([pin.read(), edges], [1, 1]);
    machine.drive(26, 0);
    pin.close();
    machine.run(1);
    assert.equal(edges, 1);
  });

  it("refuse misuse, trace each change of an output, and float high once closed", () => {
    const trace = [];
    const machine = new Machine({ onTrace: (r) => trace.push(r), pinNames: { 25: "hwen" } });
    const { Digital } = machine;
    const pin = new Digital({ pin: 25, mode: Digital.Output });
    assert.throws(() => new Digital({ pin: 25, mode: Digital.Input }), /in use/);
    assert.throws(() => new Digital({ pin: 34, mode: Digital.Output }), /input only/);
    assert.throws(() => pin.read(), /can't read output/);
    assert.throws(() => new Digital({ pin: 5, mode: Digital.Input }).write(1), /can't write/);
    pin.write(0);
    new Digital({ pin: 4, mode: Digital.Output, initialValue: 1 });
    machine.run(1);
    pin.close();
    assert.deepEqual(trace, [
      { us: 0, pin: "hwen", level: 0 },
      { us: 0, pin: "gpio4", level: 1 },
      { us: 1000, pin: "hwen", level: 1 },
    ]);
    assert.equal(machine.open.pins, 2);
  });
});

describe("emulated UART", () => {
  const PORT = { port: 2, receive: 16, transmit: 17, baud: 100_000, format: "buffer" };

  it("hands inbound bytes over a FIFO at a time", () => {
    const machine = new Machine();
    const pieces = [];
    const text = `${"a".repeat(290)}é左😀`;
    const serial = new machine.Serial({
      ...PORT,
      onReadable() {
        const into = new Uint8Array(1000);
        pieces.push(into.subarray(0, serial.read(into)));
      },
    });
    machine.uart.send(text);
    machine.run(0);
    assert.deepEqual(
      pieces.map(({ length }) => length),
      [128, 128, 43],
    );
    assert.equal(Buffer.concat(pieces).toString(), text);
    assert.equal(serial.read(new Uint8Array(1)), undefined);
  });

  it("sends at the baud rate, and throws when the FIFO cannot take a write", () => {
    const machine = new Machine();
    const offers = [];
    const lines = [];
    machine.uart.onLine = (line) => lines.push(line);
    const serial = new machine.Serial({ ...PORT, onWritable: (n) => offers.push([machine.us, n]) });
    machine.run(0);
    serial.write(Buffer.from(`${"左".repeat(33)}\n`));
    assert.throws(() => serial.write(new Uint8Array(29)), /output full/);
    machine.run(20);
    assert.deepEqual(offers.flat(), [0, 128, 10_000, 128]);
    assert.deepEqual(lines, ["左".repeat(33)]);
  });

  it("stays full while the peer does not read", () => {
    const machine = new Machine();
    let received = 0;
    machine.uart.onData = ({ length }) => (received += length);
    const serial = new machine.Serial(PORT);
    machine.uart.pause();
    serial.write(new Uint8Array(128));
    machine.run(1000);
    assert.deepEqual([received, machine.uart.unsent], [0, 128]);
    machine.uart.resume();
    machine.run(13);
    assert.deepEqual([received, machine.uart.unsent], [128, 0]);
    serial.close();
    assert.deepEqual(machine.open, { i2c: 0, pins: 0, serial: 0, timers: 0 });
  });
});
