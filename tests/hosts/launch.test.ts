import assert from "node:assert/strict";
import { afterEach, beforeEach, describe, it } from "mocha";
import { launch } from "../../hosts/moddable/launch.js";
import { loadSetup } from "../../hosts/node/setup.js";
import { VERSION } from "../../modules/base/version.js";
import { EmulatedBoard } from "../../modules/emulator/index.js";

const A2 = loadSetup({});
const READY = { event: "ready", version: VERSION, board: "A2" };
const CONSOLE = { port: 0, receive: 3, transmit: 1, baud: 115_200 };

describe("a launch", () => {
  let flash, writes;
  beforeEach(() => ([flash, writes] = [new Map(), 0]));
  afterEach(() => delete globalThis.abort);

  /** Runs a new machine on the same flash. Both of its ports are heard on the one emulated UART. */
  function boot(ms, { reset, ...options } = {}) {
    const { machine } = new EmulatedBoard(A2.board, { uart: "real" });
    const [uart, console, traced] = [[], [], []];
    machine.uart.onLine = (line) =>
      line.startsWith("{") ? uart.push(JSON.parse(line)) : console.push(line.trim());
    const Preference = {
      get: (_, key) => flash.get(key),
      set: (_, key, value) => flash.set(key, value) && writes++,
      delete: (_, key) => flash.delete(key),
    };
    const trace = (text) => traced.push(text.trim());
    launch({ ...A2, host: machine, ...options }, { Preference, trace, console: CONSOLE, reset });
    machine.run(ms);
    return { machine, uart, console, traced };
  }

  it("says ready, and leaves the flash and the console alone", () => {
    const { uart, console } = boot(6000);
    assert.deepEqual([uart, console, writes], [[READY], [], 0]);
  });

  it("tells of a crash in the next ready and on the console, and then forgets it", () => {
    boot(100);
    assert.equal(globalThis.abort("unhandled exception", new Error("oops")), undefined);
    const crash = "unhandled exception: oops";
    const { uart, console, traced } = boot(5100);
    assert.deepEqual(uart, [{ ...READY, crash }]);
    assert.deepEqual(console, [`awlights: restarted after a crash: ${crash}`]);
    assert.deepEqual(traced, console);
    assert.deepEqual(boot(100).uart, [READY]);
  });

  it("tells what the chip knows of a restart that XS has not seen", () => {
    assert.deepEqual(boot(100, { reset: "a brownout" }).uart, [{ ...READY, crash: "a brownout" }]);
  });

  it("speaks before it starts, and waits, when crashes follow each other", () => {
    for (let i = 0; i < 2; i++) {
      boot(0);
      globalThis.abort("memory full");
    }
    const { machine, uart } = boot(4900);
    const error = "the firmware keeps crashing: memory full; the next try is in 5 s";
    assert.deepEqual([uart, machine.traffic.bytes], [[{ event: "error", error }], 0]);
    machine.run(300);
    assert.deepEqual(uart[1], { ...READY, crash: "memory full" });
  });

  it("tells of a start that fails every 5 s, however long the reason", () => {
    const { uart, console, machine } = boot(11_000, { state: "nowhere" });
    assert.equal(uart.length, 3);
    for (const { error } of uart)
      assert.match(error, /^the start failed: unknown state.{100,} 5 s$/);
    assert.equal(console.length, 3);
    assert.deepEqual([machine.open, writes], [{ i2c: 0, pins: 0, serial: 0, timers: 1 }, 0]);
  });

  it("writes only JSON where the control UART is the console", () => {
    const board = { ...A2.board, uart: CONSOLE };
    const { uart, console } = boot(100, { board, reset: "a brownout" });
    assert.deepEqual([uart.length, console], [1, []]);
  });

  it("still has the console when the control UART is what fails", () => {
    const board = { ...A2.board, uart: { ...A2.board.uart, baud: 0 } };
    const { uart, console } = boot(100, { board });
    assert.deepEqual(uart, []);
    assert.match(console[0], /the start failed: invalid baud/);
  });
});
