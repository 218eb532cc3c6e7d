/** Random commands with random faults must end as the same commands do without them. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import * as emulator from "../../modules/emulator/index.js";
import { resolveBoard } from "../../modules/index.js";
import { exampleBoard } from "../support/board-file.js";
import { assertNear, startRobot } from "../support/robot.js";

const SPAN = 1200;
const LONGEST_FAULT = 600;
/** The promise: the right picture within 2 s of the last fault's end. */
const HEALING = 2000;

const zone = fc.constantFrom("all", "eyes", "left-eye", "chest", "base");
const color = fc.constantFrom("red", "#204080", "white", "#0f0");
const layer = { zone, priority: fc.nat(2), fade: fc.constantFrom(0, 0, 200) };
const is = fc.constant;

/**
 * Whatever lasts moves slowly: a fault delays a command by some ms, and the two runs are compared
 * at one instant.
 */
const command = fc.oneof(
  fc.record({ cmd: is("play"), ...layer, effect: is("solid"), color }),
  fc.record({
    cmd: is("play"),
    ...layer,
    effect: is("gradient"),
    opacity: fc.constantFrom(1, 0.5),
  }),
  fc.record({ cmd: is("play"), ...layer, effect: is("rainbow"), period: is(60_000) }),
  fc.record({ cmd: is("play"), ...layer, effect: is("blink"), period: is(90), duration: is(500) }),
  fc.record({ cmd: is("play"), ...layer, effect: is("breathe"), color, hardware: is(true) }),
  fc.record({ cmd: is("stop"), ...layer }),
  fc.record({ cmd: is("state"), name: fc.constantFrom("idle", "off") }),
  fc.record({ cmd: is("brightness"), value: fc.constantFrom(0.25, 1) }),
  fc.record({ cmd: fc.constantFrom("sleep", "wake", "wake") }),
);

function runs(board) {
  const at = fc.integer({ min: 100, max: SPAN });
  const fault = fc.record({
    at: fc.nat(SPAN * 10).map((tenths) => tenths / 10),
    chip: fc.nat(board.chips.length - 1),
    kind: fc.nat(5),
    ms: fc.integer({ min: 1, max: LONGEST_FAULT }),
  });
  const switchesOf = (kind) =>
    fc.constantFrom(...emulator[`${kind}_SWITCHES`].filter(isComparable));
  return fc.record({
    commands: fc.array(fc.tuple(at, command), { minLength: 1, maxLength: 6 }),
    faults: fc.array(fault, { minLength: 1, maxLength: 4 }),
    switches: fc.record(
      Object.fromEntries(board.chips.map(({ kind }) => [kind, switchesOf(kind)])),
    ),
  });
}

/** Software stands in for a pattern with a straight ramp, so a curved one cannot be compared. */
function isComparable({ rampShape = "linear" }) {
  return rampShape === "linear";
}

function play(board, { commands, switches, faults: planned }, faults) {
  const rig = startRobot(board, { emulator: { switches } });
  const { machine, emulated } = rig;
  const replies = [];
  machine.uart.onLine = (line) => replies.push(JSON.parse(line));
  for (const [at, it] of [...commands, [SPAN + 1, { cmd: "wake" }]]) {
    machine.at(at, () => machine.uart.send(`${JSON.stringify(it)}\n`));
  }
  for (const { at, chip, kind, ms } of faults) {
    const { faults } = emulated.chips[chip].facts;
    machine.at(at, () => emulated.chips[chip].fault(faults[kind % faults.length], ms));
  }
  machine.runUntil(Math.max(SPAN + 300, ...planned.map(({ at, ms }) => at + ms)) + HEALING);
  assert.equal(replies.filter(({ ok }) => ok).length, commands.length + 1);
  return rig;
}

describe("under random commands and faults", () => {
  for (const [name, numRuns] of Object.entries({ a2: 1000, "five-chips": 100 })) {
    it(`${numRuns} runs on ${name} each end with the picture of the run without faults`, () => {
      const board = resolveBoard(exampleBoard(name));
      const property = fc.property(runs(board), (run) => {
        const faulty = play(board, run, run.faults);
        const sound = play(board, run, []);
        // A still picture must be the same. What moves may be a few frames apart: 5 % of 6.6 mA.
        const { layers } = sound.robot.status();
        const moving = layers.some(({ effect }) => effect === "breathe" || effect === "rainbow");
        assertNear(faulty.picture(), sound.picture(), moving ? 0.33 : 0);
        assert.deepEqual(faulty.emulated.violations, []);
        assert.deepEqual([sound.emulated.violations, sound.emulated.unavoidable], [[], []]);
        const summary = ({ robot }) => robot.status().chips.map((it) => [it.health, it.clock]);
        assert.deepEqual(summary(faulty), summary(sound));
      });
      fc.assert(property, { seed: 2026, numRuns });
    }).timeout(300_000);
  }
});
