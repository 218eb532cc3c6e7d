import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { Block } from "../../modules/bus/block.js";
import { BusError, Registers } from "../../modules/bus/registers.js";
import { SparseBlock } from "../../modules/bus/sparse-block.js";

const CHIP = { name: "Chip", addresses: [0x20, 0x21], maxHz: 400_000, paged: true };
const BASE = 0x10;

/** Registers over a bus that notes its writes, and keeps them in 256 bytes of memory. */
function wire(burst, chip = CHIP, i2c = {}) {
  const bus = { writes: [], memory: new Uint8Array(256), failing: false };
  class io {
    constructor(options) {
      bus.options = options;
    }
    write(bytes) {
      if (bus.failing) throw new Error("no ACK");
      bus.writes.push([...bytes]);
      bus.memory.set(bytes.subarray(1), bytes[0]);
    }
    writeRead([register], into) {
      if (bus.failing) throw new Error("no ACK");
      bus.writes.push([register, `read ${into.length}`]);
      into.set(bus.memory.subarray(register, register + into.length));
    }
    close() {
      bus.closes = (bus.closes ?? 0) + 1;
    }
  }
  return { bus, registers: new Registers(chip, { io, data: 1, clock: 2, ...i2c }, burst) };
}

const unpaged = (burst) => wire(burst, { ...CHIP, paged: false });

describe("Registers", () => {
  it("opens the bus with the chip's defaults and a time-out that fits its speed", () => {
    const defaults = { data: 1, clock: 2, address: 0x20, hz: 400_000, timeout: 10 };
    assert.deepEqual(wire().bus.options, defaults);
    assert.equal(wire(1, CHIP, { hz: 100_000 }).bus.options.timeout, 30);
    assert.equal(wire(1, CHIP, { timeout: 5 }).bus.options.timeout, 5);
  });

  it("refuses what the chip cannot do", () => {
    assert.throws(() => wire(1, CHIP, { address: 0x40 }), /one of 0x20, 0x21, not "0x40"/);
    assert.throws(() => wire(1, CHIP, { hz: 1e6 }), /i2c.hz .* to 400000/);
    assert.throws(() => wire(1, CHIP, { adress: 0x20 }), /did you mean "address"/);
    assert.throws(() => wire(0), /burst must be/);
  });

  it("selects a page once, and again after an error or forget", () => {
    const { bus, registers } = wire();
    registers.write(0x201, 7);
    assert.equal(registers.read(0x201), 7);
    registers.forget();
    registers.write(0x202, 8);
    bus.failing = true;
    assert.throws(
      () => registers.read(0x201),
      (error) =>
        error instanceof BusError && error.message === "Chip at 0x20 does not answer (no ACK)",
    );
    bus.failing = false;
    registers.write(0x203, 9);
    const select = [0xf0, 0xc2];
    assert.deepEqual(bus.writes, [select, [1, 7], [1, "read 1"], select, [2, 8], select, [3, 9]]);
  });

  it("reads runs within the burst limit", () => {
    for (const [burst, transactions] of [
      [3, 1],
      [2, 3],
    ]) {
      const { bus, registers } = unpaged(burst);
      const into = new Uint8Array(3);
      bus.memory.set([4, 5, 6], BASE);
      registers.readInto(BASE, into);
      assert.deepEqual([[...into], bus.writes.length], [[4, 5, 6], transactions]);
    }
  });

  it("closes once, and then says so", () => {
    const { bus, registers } = wire();
    registers.close();
    registers.close();
    assert.equal(bus.closes, 1);
    assert.throws(() => registers.write(0, 0), /Chip at 0x20 is closed/);
  });
});

describe("blocks", () => {
  it("send spans of 1, 2, 3, 6 and 8 bytes and the whole block as they are", () => {
    for (const count of [1, 2, 3, 6, 8, 72]) {
      const { bus, registers } = unpaged();
      const block = new Block(registers, BASE, 72);
      block.touch(72 - count, 71);
      block.flush();
      block.flush();
      assert.deepEqual(bus.writes, [[BASE + 72 - count, ...new Uint8Array(count)]]);
    }
  });

  it("send changes that lie apart in separate writes, if they are sparse", () => {
    const { bus, registers } = unpaged();
    const block = new SparseBlock(registers, BASE, 36);
    for (const index of [0, 2, 35]) block.set(index, 9);
    block.set(20, 0);
    assert.equal(block.cost, 5 + 3);
    block.flush();
    assert.deepEqual(bus.writes, [
      [BASE, 9, 0, 9],
      [BASE + 35, 9],
    ]);
  });

  it("get every change across, inside the block and the burst limit, in spite of failures", () => {
    const change = fc.record({
      at: fc.nat(),
      count: fc.nat(150),
      value: fc.nat(255),
      fail: fc.boolean(),
    });
    const property = fc.property(
      fc.constantFrom("span", "whole", "coarse", "sparse", "exact"),
      fc.oneof(fc.integer({ min: 1, max: 16 }), fc.integer({ min: 1, max: 144 })),
      fc.option(fc.integer({ min: 1, max: 40 }), { nil: undefined, freq: 3 }),
      fc.array(fc.array(change, { maxLength: 3 })),
      (kind, length, burst, frames) => {
        const { bus, registers } = unpaged(burst);
        const Kind = kind === "sparse" || kind === "exact" ? SparseBlock : Block;
        const block = new Kind(registers, BASE, length, { whole: [], coarse: [2, 6, 24] }[kind]);
        if (kind === "exact") block.exact = true;
        assert.equal(block.bytes.byteOffset % 2, 0);
        const asked = new Uint8Array(length);
        for (const changes of frames) {
          const changed = new Set();
          bus.writes = [];
          for (const { at, count, value, fail } of changes) {
            for (let i = at % length; i <= Math.min((at % length) + count, length - 1); i++) {
              if (asked[i] !== ((value + i) & 255)) changed.add(i);
              block.set(i, (asked[i] = (value + i) & 255));
            }
            bus.failing = fail;
            if (fail && block.pending) assert.throws(() => block.flush(), BusError);
          }
          bus.failing = false;
          const { cost } = block;
          block.flush();
          assert.deepEqual([bus.memory.slice(BASE, BASE + length), block.pending], [asked, false]);
          if (kind === "sparse") assert.equal(bus.writes.flat().length + bus.writes.length, cost);
          for (const [register, ...data] of bus.writes) {
            assert.ok(register >= BASE && register + data.length <= BASE + length);
            assert.ok(data.length <= (burst ?? length) && changed.size > 0);
            if (kind === "exact") assert.ok(data.every((_, i) => changed.has(register - BASE + i)));
          }
        }
      },
    );
    fc.assert(property, { seed: 419, numRuns: 600 });
  });
});
