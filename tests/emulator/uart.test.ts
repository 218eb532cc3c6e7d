import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { Machine } from "../../modules/emulator/index.js";

/** A byte takes 100 us. */
const PORT = { port: 1, receive: 16, transmit: 17, baud: 100_000, format: "buffer" };

/** `calls` has the time and the count of each callback. `work` runs in it, and by default reads. */
function open({ work = (read) => read(), ...options } = {}) {
  const machine = new Machine({ uart: "real" });
  const calls = [];
  const received = [];
  const read = () => {
    const into = new Uint8Array(1000);
    received.push(...into.subarray(0, serial.read(into) ?? 0));
  };
  const onReadable = (count) => {
    calls.push([machine.us, count]);
    work(read, machine);
  };
  const serial = new machine.Serial({ ...PORT, onReadable, ...options });
  return { machine, serial, calls, received, read };
}

const counting = (length) => Uint8Array.from({ length }, (_, i) => i);

describe("the real UART", () => {
  it("calls back at 96 bytes, and after 4 idle byte times", () => {
    const { machine, calls, received } = open();
    machine.uart.send(counting(100));
    machine.run(50);
    assert.deepEqual(calls.flat(), [9600, 96, 10_400, 4]);
    assert.deepEqual(received, [...counting(100)]);
  });

  it("keeps the first 128 bytes while the firmware blocks, and loses the next in silence", () => {
    const { machine, received } = open();
    machine.uart.send(counting(200));
    machine.Timer.delay(16);
    machine.run(50);
    assert.deepEqual(received, [...counting(128), ...counting(200).subarray(150)]);
    assert.equal(machine.uart.lost, 22);
  });

  it("may be read at any time, and then has nothing to call back about", () => {
    const { machine, calls, received, read } = open();
    machine.uart.send("abc");
    machine.Timer.delay(3);
    read();
    machine.run(50);
    assert.deepEqual([received.length, calls], [3, []]);
  });

  it("does not tell again of bytes that a callback has left", () => {
    const { machine, calls } = open({ work() {} });
    machine.uart.send("abc");
    machine.run(50);
    assert.deepEqual([calls.length, machine.uart.unread], [1, 3]);
  });

  it("tells of bytes that come during a callback only if that has read, which unmasks it", () => {
    for (const reads of [false, true]) {
      const work = (read, machine) => {
        if (reads) read();
        if (calls.length > 1) return;
        machine.uart.send("d");
        machine.Timer.delay(3);
      };
      const { machine, calls } = open({ work });
      machine.uart.send("abc");
      machine.run(50);
      assert.equal(calls.length, reads ? 2 : 1);
    }
  });

  it("asks for more to send while a few bytes are left", () => {
    const offers = [];
    const { machine, serial } = open({ onWritable: (room) => offers.push(machine.us, room) });
    machine.run(0);
    serial.write(new Uint8Array(100));
    machine.run(50);
    assert.deepEqual(offers, [0, 128, 9100, 119]);
  });

  it("opens port 2 without an error, and is deaf and mute on it", () => {
    const { machine, serial, calls } = open({ port: 2 });
    machine.uart.onData = assert.fail;
    machine.uart.send("abc");
    serial.write(counting(3));
    machine.run(50);
    assert.deepEqual([calls, machine.uart.lost], [[], 3]);
  });

  it("loses what comes before the port is open", () => {
    const machine = new Machine({ uart: "real" });
    machine.uart.send("abc");
    const serial = new machine.Serial(PORT);
    machine.run(50);
    assert.deepEqual([serial.read(new Uint8Array(3)), machine.uart.lost], [undefined, 3]);
  });

  it("loses nothing of a peer with flow control", () => {
    const { machine, received } = open();
    machine.uart.flowControl = true;
    machine.uart.send(counting(200));
    machine.Timer.delay(100);
    machine.run(50);
    assert.deepEqual(received, [...counting(200)]);
  });
});
