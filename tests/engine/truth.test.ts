/** Any sequence of commands, against the plain model. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "mocha";
import { COMMANDS } from "../../modules/control/commands.js";
import { resolveBoard } from "../../modules/index.js";
import { a2, assertNear, FULL_MA, startRobot } from "../support/robot.js";
import { LIBRARY, Model, ZONES, zonesOf } from "./model.js";

const board = resolveBoard(a2({ budget: 2000 }));
/** In ms: longer than any fade or duration, and than the self-test's walk. */
const REST = 5000;
/** In ms: for which a zone may be on its way after a change. */
const LONGEST_FADE = 1000 + 60;

const oneOf = fc.constantFrom;
const zone = oneOf("all", "eyes", ...ZONES);
const fade = oneOf(undefined, 0, 200, 1000);
/** Waits are multiples of 500 ms, but for the few that a command takes, and these end between. */
const duration = oneOf(undefined, undefined, 750, 1750);
const color = fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255));
const nameOf = (kind) => oneOf(...Object.keys(LIBRARY[kind]));
const command = (cmd, fields, weight = 1) => ({
  weight,
  arbitrary: fc.record({ cmd: fc.constant(cmd), fields: fc.record(fields) }),
});
const priority = oneOf(0, 0, 1, 5, 20, 900, 920, 1000);
const COMMAND = fc.oneof(
  command(
    "play",
    { zone, effect: oneOf("solid"), color, priority, fade, duration, keep: fc.boolean() },
    4,
  ),
  command("stop", { zone, priority: fc.option(priority, { nil: undefined, freq: 2 }), fade }, 2),
  command("update", { zone, color, fade }, 4),
  command("state", { name: nameOf("states"), fade, duration }, 4),
  command("warn", { name: nameOf("warnings"), duration, urgent: oneOf(undefined, true, false) }, 3),
  command("clear", { name: nameOf("warnings") }, 2),
  command("show", { name: nameOf("shows") }),
  command("stop-show", { fade }),
  command(
    "brightness",
    { value: oneOf(0, 0.3, 1, 1), zone: fc.option(zone, { nil: undefined }), fade },
    2,
  ),
  command("sleep", { fade }),
  command("wake", { fade }, 2),
  command("selftest", { dwell: oneOf(5) }),
);

/** The zones that a command may change. */
function namedBy({ cmd, fields }) {
  const piece = { warn: LIBRARY.warnings, clear: LIBRARY.warnings }[cmd]?.[fields.name];
  if (piece) return piece.steps.flatMap((step) => zonesOf(step.zone));
  return zonesOf(fields.zone ?? "all");
}

function trial(steps, counts) {
  const rig = startRobot(board, LIBRARY);
  const model = new Model();
  const lightOf = (name) => rig.led(12 * ZONES.indexOf(name) + 5).map((it) => it / FULL_MA);
  /** For each zone: when it was last named or changed in the model, and what it showed since. */
  const since = Object.fromEntries(ZONES.map((name) => [name, { time: -Infinity }]));
  let testedAt = -Infinity;

  function wait(ms) {
    rig.run(ms);
    model.wait(rig.machine.us / 1000 - model.now);
    for (const name of ZONES) {
      const top = model.top(name);
      const [light, stack] = [model.light(name), model.stackOf(name)];
      const state = JSON.stringify([light, stack]);
      if (state !== since[name].state)
        since[name] = { time: model.now, state, top: since[name].top };
      const face = JSON.stringify([top?.owner, light]);
      if (face !== since[name].top?.face) since[name].top = { face, time: model.now };
      const warned = model.warnings.has(top?.owner);
      const settled = model.now - since[name].time > LONGEST_FADE;
      // Nothing under a warning may show through it, whatever goes on there.
      const shown = warned && model.now - since[name].top.time > LONGEST_FADE;
      if (!settled && !shown) continue;
      if (!warned && model.now - testedAt < 1500) continue;
      counts[warned ? "warned" : "unnamed"]++;
      assertNear(lightOf(name), light, 0.004, `${name} at ${model.now}`);
    }
  }

  wait(50);
  for (const [it, pause] of steps) {
    const { cmd, fields } = it;
    const given = JSON.parse(JSON.stringify(fields));
    const expected = model[cmd === "brightness" ? "setBrightness" : cmd](given) !== false;
    let obeyed = true;
    try {
      COMMANDS[cmd].run(rig.robot, given, () => {});
    } catch (error) {
      obeyed = false;
      assert.match(error.message, /nothing is playing|asleep/);
    }
    assert.equal(obeyed, expected, `${cmd} was ${obeyed ? "obeyed" : "refused"}`);
    if (cmd === "selftest") testedAt = model.now;
    for (const name of namedBy(it)) {
      since[name].time = model.now;
      // These may begin a fade that ends where the zone already was.
      const covers = cmd === "play" || ["warn", "brightness", "sleep", "wake"].includes(cmd);
      if (covers && since[name].top) since[name].top.time = model.now;
    }
    wait(1);
    for (let waited = 0; waited < pause; waited += 100) wait(100);
  }
  for (let waited = 0; waited < REST; waited += 500) wait(500);
  for (const name of ZONES) assertNear(lightOf(name), model.light(name), 0.004, `${name} at rest`);
  const { state, warnings, asleep } = rig.robot.status();
  assert.deepEqual(
    [state, warnings, asleep],
    [model.mood ?? null, [...model.warnings.keys()], model.asleep],
  );
  assert.equal(rig.framesIn(1000), 0);
  assert.deepEqual(
    [rig.events.filter((it) => it.event === "error"), rig.emulated.violations],
    [[], []],
  );
}

describe("after any commands", () => {
  it("warnings show, zones that were not named stay, and all comes to rest as last asked", () => {
    const counts = { warned: 0, unnamed: 0 };
    const steps = fc.array(fc.tuple(COMMAND, oneOf(0, 0, 500, 1500)), {
      minLength: 6,
      maxLength: 16,
    });
    const numRuns = 100 * Number(process.env.HUNT ?? 1);
    fc.assert(
      fc.property(steps, (it) => trial(it, counts)),
      { seed: 13, numRuns },
    );
    assert.ok(counts.warned > 1000 && counts.unnamed > 1000, JSON.stringify(counts));
  });
});
