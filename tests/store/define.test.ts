import assert from "node:assert/strict";
import { definitionCommands, statesCommands } from "../../modules/control/definition-lines.js";
import { STATES } from "../../modules/robot/shows/states.js";
import { startRobot } from "../support/robot.js";
import { ask, errorsOf, shown, solid } from "./support.js";

describe("definitions", () => {
  let rig, robot;
  beforeEach(() => ({ robot } = rig = startRobot()));

  it("play, read back, and replace a namesake in any letter case until forgotten", () => {
    robot.define("state", "IDLE", solid("red"));
    robot.state("idle");
    assert.equal(shown(rig), "red");
    assert.deepEqual(robot.definition("state", "idle"), solid("red"));
    robot.forget("state", "Idle");
    assert.notEqual(shown(rig), "red");
    assert.deepEqual(robot.definition("state", "idle"), STATES.idle);
  });

  it("are offered to a state command that has no name", () => {
    robot.define("state", "party", solid("red"));
    assert.match(ask(rig, { cmd: "state" }).error, /^name is missing; "status" tells .*, party$/);
  });

  it("are copies", () => {
    const show = solid("red");
    robot.define("show", "a", show);
    show.steps[0].color = "blue";
    robot.show("a");
    assert.equal(shown(rig), "red");
  });

  it("show at once in the mood, in a warning, and in a mood that is waiting to come back", () => {
    robot.define("state", "a", solid("red"));
    robot.define("warning", "w", solid("red"));
    robot.state("a");
    robot.define("state", "a", solid("lime"));
    assert.equal(shown(rig), "lime");
    robot.state("off", { duration: 500 });
    robot.define("state", "a", solid("blue"));
    assert.equal(shown(rig, 2000), "blue");
    robot.warn("w");
    robot.define("warning", "w", solid("lime"));
    assert.equal(shown(rig), "lime");
    robot.clear("w");
    assert.equal(shown(rig), "blue");
  });

  it("leave an older warning under a newer one", () => {
    robot.define("warning", "old", solid("red"));
    robot.define("warning", "new", solid("blue"));
    robot.warn("old");
    robot.warn("new");
    robot.define("warning", "old", solid("lime"));
    assert.equal(shown(rig), "blue");
    assert.deepEqual(robot.status().warnings, ["old", "new"]);
  });

  it("lead back to the mood before when the present one is forgotten", () => {
    robot.define("state", "a", solid("red"));
    robot.define("state", "b", solid("blue"));
    robot.state("a");
    robot.state("b");
    robot.forget("state", "b");
    assert.equal(shown(rig), "red");
    robot.forgetAll();
    assert.equal(shown(rig), "dark");
    assert.equal(robot.status().state, null);
  });

  it("are not forgotten while another leads to them, or while they warn", () => {
    robot.define("state", "a", solid("red"));
    robot.define("state", "b", solid("blue", { length: 100, next: "a" }));
    robot.define("warning", "w", solid("lime"));
    robot.warn("w");
    assert.throws(() => robot.forget("state", "a"), /the state "b" leads to it/);
    assert.throws(() => robot.forgetAll(), /"w" is up; clear it first/);
    assert.throws(() => robot.forget("state", "idle"), /unknown defined state "idle"/);
    assert.equal(robot.definitions().definitions.length, 3);
  });

  it("survive the loss of the state that a running show leads to", () => {
    robot.define("state", "a", solid("red"));
    robot.show(solid("blue", { length: 100, next: "a" }));
    robot.forget("state", "a");
    assert.equal(shown(rig), "dark");
    assert.deepEqual(errorsOf(rig), [`the show's next state "a" is forgotten`]);
  });

  it("leave the watchdog a warning to raise", () => {
    robot.define("warning", "w", solid("lime"));
    ask(rig, { cmd: "watchdog", timeout: 100, warn: "w" });
    robot.forget("warning", "w");
    rig.run(200);
    assert.deepEqual(robot.status().warnings, ["offline"]);
  });

  const circle = solid("red");
  circle.steps.push(circle);
  const pixels = (colors) => ({ version: 1, steps: [{ zone: "all", effect: "pixels", colors }] });
  const fallback = Object.fromEntries(Array.from({ length: 129 }, (_, i) => [`z${i}`, null]));
  for (const [kind, name, show, error] of [
    ["mood", "a", solid("red"), /unknown kind "mood"/],
    ["state", undefined, solid("red"), /name must be a text/],
    ["state", "a\tb", solid("red"), /control characters/],
    ["state", "previous", solid("red"), /choose another name/],
    ["state", "a", undefined, /a show must be an object/],
    ["state", "a", solid("rde"), /steps\[0\]\.color/],
    ["state", "a", solid("red", { length: 100, next: "b" }), /unknown state "b"/],
    ["state", "a", solid("red", { fade: NaN }), /JSON can hold/],
    ["show", "a", pixels(Array(600).fill("red")), /more than 600 values/],
    ["state", "a", circle, /nests deeper/],
    ["state", "a", solid("red", { description: "é".repeat(4000) }), /bytes .* room for 8000/],
    ["state", "a", solid("red", { fallback }), /fallbacks .* room for 128/],
  ]) {
    it(`are refused with ${error}`, () => {
      assert.throws(() => robot.define(kind, name, show), error);
      assert.deepEqual(robot.definitions().definitions, []);
    });
  }

  it("share the limits of count and values, and a replacement counts once", () => {
    const many = pixels(Array.from({ length: 100 }, () => [0, 0, 0]));
    for (const name of "aab") robot.define("show", name, many);
    assert.throws(() => robot.define("show", "c", many), /values .* room for 1200/);
    for (let i = 0; i < 30; i++) robot.define("show", `s${i}`, solid("red"));
    assert.throws(() => robot.define("show", "c", solid("red")), /33 definitions/);
  });

  it("arrive from a states file whose states lead forwards and in a circle", () => {
    const to = (next) => solid("red", { length: 100, next });
    const states = { a: to("B"), b: to("c"), c: to("b"), d: to("d"), e: to("f"), f: solid("red") };
    for (const command of statesCommands(states)) assert.deepEqual(ask(rig, command), { ok: true });
    for (const name in states) assert.deepEqual(robot.definition("state", name), states[name]);
  });

  describe("in parts", () => {
    const step = (_, i) => ({ at: i * 10, zone: "all", effect: "solid", color: "blue" });
    const long = {
      version: 1,
      description: '😀"é'.repeat(200),
      steps: Array.from({ length: 100 }, step),
    };
    const commands = definitionCommands("state", "long", long);

    it("arrive whole, also when a part is repeated", () => {
      for (const it of [commands[0], commands[1], ...commands.slice(1)]) {
        assert.deepEqual(ask(rig, { id: "i".repeat(64), ...it }).ok, true);
      }
      assert.deepEqual(ask(rig, { cmd: "definition", kind: "state", name: "long" }).show, long);
    });

    it("are refused after a gap, or in the middle of another", () => {
      ask(rig, commands[0]);
      assert.match(ask(rig, commands[2]).error, /part 2 is missing/);
      assert.match(ask(rig, { ...commands[1], name: "other" }).error, /part 1 is missing/);
    });

    it("are guarded as lines are", () => {
      const send = (text, part = 1, parts = 1) =>
        ask(rig, { ...commands[0], part, parts, text }).error;
      assert.match(send("[".repeat(500)), /the definition nests deeper/);
      assert.match(send(`{"${"k".repeat(50)}":1}`), /unknown key/);
      assert.match(send("{"), /not JSON/);
      const errors = [1, 2, 3, 4, 5].map((part) => send("0".repeat(1900), part, 9));
      assert.match(errors[4], /may have 8000 bytes/);
    });
  });
});
