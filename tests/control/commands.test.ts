import assert from "node:assert/strict";
import fc from "fast-check";
import { beforeEach, describe, it } from "mocha";
import { connect } from "../support/peer.js";
import { a2, assertNear, assertShows, LED } from "../support/robot.js";

const RED = { cmd: "play", zone: "all", effect: "solid", color: "#F00" };

describe("commands on the UART", () => {
  let rig, say;
  beforeEach(() => ({ say } = rig = connect()));

  it("answer with their id, and tell when a play is done or replaced", () => {
    assert.deepEqual(say({ id: 1, ...RED }), [{ id: 1, ok: true }]);
    assertShows(rig, LED.base, [255, 0, 0]);
    assert.deepEqual(say({ id: "b", ...RED, duration: 50 }), [
      { id: "b", ok: true },
      { event: "done", id: 1, reason: "replaced" },
      { event: "done", id: "b", reason: "done" },
    ]);
    assert.deepEqual(
      [...say(RED), ...say({ cmd: "stop", zone: "all" })],
      [{ ok: true }, { ok: true }],
    );
    assert.equal(rig.emulated.totalCurrent(), 0);
  });

  it("say where a breath runs, and at what period", () => {
    const breathe = { ...RED, effect: "breathe", period: 4200, hardware: true };
    const [{ hardware, period }] = say(breathe);
    assert.equal(hardware, true);
    assertNear(period, 4200, 100);
    assert.deepEqual(say({ ...breathe, opacity: 0.5 }), [
      { ok: true, hardware: false, period: 4200, reason: "the chips cannot mix layers" },
    ]);
  });

  it("set state, warnings, brightness, options and sleep, and status shows it", () => {
    for (const it of [
      { cmd: "STATE", name: "Thinking" },
      { cmd: "warn", name: "low-battery" },
      { cmd: "warn", name: "offline" },
      { cmd: "clear", name: "offline" },
      { cmd: "brightness", value: 0.25 },
      { cmd: "update", zone: "base", priority: 0, color: "red" },
      { cmd: "sleep" },
    ]) {
      assert.deepEqual(say(it), [{ ok: true }]);
    }
    const [{ state, warnings, brightness, asleep, current }] = say({ cmd: "status" }, 400);
    assert.deepEqual(
      [state, warnings, brightness, asleep, current],
      ["thinking", ["low-battery"], 0.25, true, 0],
    );
    say({ cmd: "wake" });
    assert.ok(rig.emulated.totalCurrent() > 0);
  });

  it("run a show that they carry, to its end or until stopped", () => {
    const show = {
      version: 1,
      length: 300,
      steps: [{ zone: "all", effect: "solid", color: "red" }],
    };
    say({ id: 1, cmd: "show", show });
    assertShows(rig, LED.base, [255, 0, 0]);
    assert.deepEqual(say(""), [{ event: "done", id: 1, reason: "done" }]);
    say({ id: 2, cmd: "show", show }, 50);
    assert.deepEqual(say({ cmd: "stop-show" }).at(-1), { event: "done", id: 2, reason: "stopped" });
  });

  it("list and describe what can be asked for, in any script", () => {
    const zones = [{ name: "左眼", leds: "left-eye" }];
    ({ say } = rig = connect(a2({ zones, groups: [] })));
    const [list] = say({ cmd: "list" });
    assert.deepEqual(list.zones, [{ name: "左眼", shape: "line", width: 12, height: 1 }]);
    assert.ok(list.effects.includes("comet") && list.states.includes("idle"));
    assert.equal(say({ cmd: "describe", effect: "blink" })[0].options.period.unit, "ms");
    say({ ...RED, zone: "左眼" });
    assertShows(rig, LED.leftEye, [255, 0, 0]);
  });

  it("run the self-test, and pass faults on", () => {
    const [report, first] = say({ id: 1, cmd: "selftest", dwell: 1000 });
    assert.deepEqual([report.passed, first.name], [true, "left-eye 0 red"]);
    rig.emulated.fault({ fault: "undervoltage", address: 58, for: 30 });
    const about = { chip: "left-eye", bus: 0, address: 58 };
    assert.deepEqual(say(""), [
      { event: "fault", kind: "undervoltage", ...about },
      { event: "recovered", ...about },
    ]);
  });

  for (const [line, error] of [
    ['{"cmd":"play"', /not JSON/],
    ["[1]", /a command must be an object, not a list/],
    ["{}", /cmd is missing; use one of: play, stop/],
    ['{"cmd":"stat"}', /did you mean "state"/],
    ['{"cmd":"constructor"}', /unknown cmd/],
    ['{"cmd":"state","nme":"idle"}', /did you mean "name"/],
    ['{"cmd":"brightness","value":1e999}', /value must be a number from 0 to 1, not Infinity/],
    ['{"cmd":"sleep","id":{}}', /id must be a number/],
    ['{"cmd":"sleep","id":12345678901234567890}', /id must be a number/],
    ['{"cmd":"play","zone":"all","effect":"solid","__proto__":{"fade":5}}', /__proto__/],
    ['{"cmd":"play","zone":"all","effect":"solid","onDone":1}', /cannot carry "onDone"/],
    ['{"cmd":"show","name":"a","show":{}}', /not both/],
  ]) {
    it(`refuse ${line}`, () => {
      const replies = say(line);
      assert.deepEqual(
        replies.map(({ ok }) => ok),
        [false],
      );
      assert.match(replies[0].error, error);
    });
  }

  it("still name a slip, with its id, and take sound lines, after any number of slips", () => {
    for (let i = 0; i < 50; i++) assert.equal(say({ cmd: "sleep", [`key${i}`]: 1 })[0].ok, false);
    assert.deepEqual(say({ id: 3, ...RED, colour: "red" }), [
      { id: 3, ok: false, error: 'unknown key "colour"; did you mean "color"?' },
    ]);
    const steps = [
      { at: 1, zone: "all", effect: "comet", tail: 0.5 },
      { at: 9, stop: "all" },
    ];
    assert.equal(say({ cmd: "show", show: { version: 1, length: 50, steps } })[0].ok, true);
  });

  it("each get one reply, and change nothing if it is an error, whatever they hold", () => {
    const names = fc.constantFrom(
      "all",
      "eyes",
      "solid",
      "blink",
      "pixels",
      "idle",
      "offline",
      "red",
    );
    const value = fc.oneof(names, fc.nat(3), fc.double(), fc.jsonValue({ maxDepth: 2 }));
    const keys =
      "zone effect color colors period priority fade duration repeat hold opacity hardware name value show";
    const changes = fc.dictionary(fc.constantFrom(...keys.split(" ")), value, { maxKeys: 2 });
    const base = fc.constantFrom(
      ...["play", "play", "play"].map((cmd) => ({ cmd, zone: "all", effect: "breathe" })),
      ...["stop", "update"].map((cmd) => ({ cmd, zone: "eyes" })),
      ...["state", "warn", "clear", "show", "stop-show", "brightness", "wake"].map((cmd) => ({
        cmd,
      })),
    );
    const settings = () => {
      const { state, warnings, show, brightness, layers } = rig.robot.status();
      return { state, warnings, show, brightness, layers };
    };
    const verdicts = new Set();
    const property = fc.property(base, changes, (command, more) => {
      rig.run(5);
      const before = settings();
      const early = say({ ...command, ...more }, 0);
      const after = settings();
      const replies = [...early, ...say("", 100)].filter((it) => !it.event);
      assert.equal(replies.length, 1);
      verdicts.add(replies[0].ok);
      if (replies[0].ok) return;
      assert.doesNotMatch(replies[0].error, /Cannot read|is not a function|not iterable/);
      assert.deepEqual(after, before);
    });
    fc.assert(property, { seed: 8, numRuns: 1500 });
    assert.equal(verdicts.size, 2);
    assert.deepEqual(
      [rig.events.filter((it) => it.event === "error"), rig.emulated.violations],
      [[], []],
    );
  });

  it("go on being obeyed, in bounded memory, when the peer floods and does not read", () => {
    say({ ...RED, effect: "rainbow", color: undefined });
    rig.machine.uart.pause();
    const { frames, uptime: start } = rig.robot.status();
    for (let i = 0; i < 1000; i++)
      say('{"cmd":"status"}\n{"cmd":"brightness","value":1}\nnonsense', 1);
    const { frames: later, uptime, lateFrames } = rig.robot.status();
    assert.ok(later - frames >= Math.floor((uptime - start) / 20));
    assert.equal(lateFrames, 0);
    say(RED);
    assertShows(rig, LED.base, [255, 0, 0]);

    rig.machine.uart.resume();
    const backlog = say("", 1000);
    assert.ok(JSON.stringify(backlog).length < 6000);
    assert.deepEqual(backlog.at(-1), { event: "dropped", lines: 3001 - (backlog.length - 1) });
    assert.deepEqual(say({ id: 9, cmd: "wake" }), [{ id: 9, ok: true }]);
  });
});
