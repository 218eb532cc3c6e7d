import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { InterruptLine } from "../../modules/bus/interrupt-line.js";
import { EnablePin, wait } from "../../modules/bus/power.js";
import { Machine } from "../../modules/emulator/machine.js";

const PIN = 26;

function line(service, { level = 1, ...client } = {}) {
  const machine = new Machine();
  const events = [];
  const calls = [];
  machine.drive(PIN, level);
  const intn = new InterruptLine({ io: machine.Digital, pin: PIN }, machine.Timer, {
    service: () => service(calls.push(machine.us / 1000), machine),
    onStuck: (stuck) => events.push(stuck),
    onError: (error) => events.push(error.message),
    ...client,
  });
  return { machine, intn, events, calls };
}

function releaseAt(nth) {
  return (call, machine) => {
    if (call >= nth) machine.drive(PIN, 1);
    return true;
  };
}

describe("InterruptLine", () => {
  it("serves again while the line stays low, and then rests", () => {
    const { machine, calls, events } = line(releaseAt(2));
    machine.run(10);
    machine.drive(PIN, 0);
    machine.run(1000);
    assert.deepEqual([calls, events], [[10, 10], []]);
  });

  it("serves a line that was low from the start, but not from its constructor", () => {
    const { machine, calls } = line(releaseAt(1), { level: 0 });
    assert.deepEqual(calls, []);
    machine.run(1000);
    assert.deepEqual(calls, [0]);
  });

  it("lets the program run between rounds when requests never end", () => {
    const { machine, calls, events } = line(() => true, { level: 0 });
    machine.run(99);
    assert.deepEqual([calls.length, events], [4 * 20, []]);
  });

  it("polls a line that nobody answers for, and tells when it is stuck and free", () => {
    const { machine, intn, calls, events } = line(() => false, { level: 0 });
    machine.run(250);
    assert.deepEqual([calls, events, intn.stuck], [[0, 5, 10, 15, 115, 215], [true], true]);
    machine.drive(PIN, 1);
    machine.run(1000);
    assert.deepEqual([calls.length, events, intn.stuck], [6, [true, false], false]);
  });

  it("lets no exception escape, not even from onError", () => {
    const fail = () => assert.fail("broken");
    const told = line(fail, { level: 0 });
    told.machine.run(20);
    assert.deepEqual(told.events, ["broken", "broken", "broken", "broken", true]);
    const untold = line(fail, { level: 0, onError: fail, onStuck: fail });
    untold.machine.run(200);
    assert.equal(untold.calls.length, 5);
  });

  it("may be closed from its own service, and twice", () => {
    const { machine, intn, calls } = line(() => (intn.close(), true), { level: 0 });
    machine.run(1000);
    intn.close();
    assert.deepEqual([calls.length, machine.open.pins, machine.open.timers], [1, 0, 0]);
  });
});

describe("waits", () => {
  it("last at least as long as asked, though the timer returns early", () => {
    for (const us of [1, 200, 1000, 1001, 20_000]) {
      const machine = new Machine({ earlyDelay: true });
      wait(machine.Timer, us);
      assert.ok(machine.us >= us && machine.us <= us + 1000, `${machine.us} for ${us}`);
    }
  });

  it("surround the rise of an enable pin", () => {
    const edges = [];
    const machine = new Machine({ onTrace: (record) => edges.push(record) });
    new EnablePin({ io: machine.Digital, pin: 25 }).pulse(machine.Timer, 1500, 2500);
    assert.deepEqual(
      edges.map(({ level }) => level),
      [0, 1],
    );
    assert.ok(edges[1].us >= 1500 && machine.us - edges[1].us >= 2500);
  });
});
