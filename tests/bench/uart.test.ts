import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { Uart } from "../../bench/meter/uart.js";

/** At this rate a byte takes 100 us. */
function open() {
  const clock = { us: 0 };
  const calls = [];
  const uart = new Uart(clock, {
    baud: 100_000,
    onReadable: (bytes) => calls.push(["readable", bytes]),
    onWritable: (room) => calls.push(["writable", room]),
  });
  const callsAt = (us) => {
    clock.us = us;
    uart.deliver();
    return calls.splice(0);
  };
  assert.deepEqual(callsAt(0), [["writable", 128]]);
  return { uart, callsAt };
}

describe("the meter's UART", () => {
  it("calls back after four idle byte times", () => {
    const { uart, callsAt } = open();
    assert.equal(uart.send("abc", 0), 300);
    assert.deepEqual(callsAt(699), []);
    assert.deepEqual(callsAt(700), [["readable", 3]]);
  });

  it("calls back at 96 bytes", () => {
    const { uart, callsAt } = open();
    uart.send("x".repeat(200), 0);
    assert.deepEqual(callsAt(9599), []);
    assert.deepEqual(callsAt(9600), [["readable", 96]]);
  });

  it("loses what comes after 128 unread bytes", () => {
    const { uart, callsAt } = open();
    uart.send(`${"a".repeat(128)}bbb`, 0);
    assert.deepEqual(callsAt(20_000), [["readable", 128]]);
    const into = new Uint8Array(200);
    assert.deepEqual([uart.read(into), into[127], uart.lostBytes], [128, 97, 3]);
    assert.equal(uart.read(into), undefined);
  });

  it("sends at the baud rate, takes no more than it has room for, and asks at 10 bytes", () => {
    const { uart, callsAt } = open();
    uart.write(Buffer.from(`${"a".repeat(127)}\n`));
    assert.throws(() => uart.write(Uint8Array.of(1)), /output full/);
    assert.equal(uart.lines[0].us, 12_800);
    assert.deepEqual(callsAt(11_799), []);
    assert.deepEqual(callsAt(11_800), [["writable", 118]]);
  });
});
