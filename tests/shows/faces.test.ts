import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { defineEffect, EFFECTS } from "../../modules/effects/index.js";
import { checkShow } from "../../modules/robot/shows/check.js";
import { STATES } from "../../modules/robot/shows/states.js";
import { exampleBoard } from "../support/board-file.js";
import { eyesBoard, startEyes } from "../support/faces.js";
import { a2, startRobot } from "../support/robot.js";

const MOODS = Object.keys(STATES).filter((name) => name !== "off");

const effectsOn = ({ robot }, zone) =>
  robot.status().layers.flatMap((layer) => (layer.zone === zone ? layer.effect : []));

const errorsOf = ({ events }) => events.filter(({ event }) => event === "error");

const own = (name, options = {}) =>
  defineEffect({ name, description: "Blue.", options, color: () => 1020 });

describe("the built-in states", () => {
  it("each show a face of their own on single-colour eyes", () => {
    const faces = MOODS.map((name) => {
      const rig = startEyes();
      rig.robot.state(name);
      const film = [rig.look(750), rig.look(550)];
      assert.deepEqual([effectsOn(rig, "right-eye"), errorsOf(rig)], [["eye"], []], name);
      return film.map(String);
    });
    assert.equal(new Set(faces.map(String)).size, MOODS.length);
  });

  it("keep the rings' steps for rings, on a board that has a matrix elsewhere", () => {
    const [rings, mixed] = [a2(), exampleBoard("five-chips")].map((file) => startRobot(file));
    for (const name of MOODS) {
      for (const rig of [rings, mixed]) {
        rig.robot.state(name);
        rig.run(1300);
      }
      assert.deepEqual(effectsOn(mixed, "right-eye"), effectsOn(rings, "right-eye"));
      assert.ok(!effectsOn(rings, "right-eye").includes("eye"));
    }
  });

  it("can be told where to look", () => {
    const { robot, look } = startEyes();
    robot.state("listening");
    const [ahead] = look(300);
    robot.update({ zone: "eyes", gazeX: 1 });
    assert.ok(look()[0][2].indexOf(".") > ahead[2].indexOf("."));
  });

  it("let the face board's chest breathe on its chip, and rest between glances", () => {
    const rig = startRobot(exampleBoard("face"));
    rig.robot.state("idle");
    rig.run(6000);
    assert.ok(rig.framesIn(6000) < 45);
    assert.deepEqual(rig.emulated.violations, []);
  });

  it("still play on a robot whose own effects are named eye, frames and text", () => {
    const effects = ["eye", "frames", "text", "solid"].map((name) => own(name));
    const rig = startEyes(undefined, { effects });
    const plain = startEyes();
    for (const name of MOODS) {
      for (const { robot } of [rig, plain]) robot.state(name);
      assert.deepEqual(rig.look(1300), plain.look(1300), name);
    }
    assert.deepEqual(errorsOf(rig), []);
    assert.deepEqual(rig.show({ effect: "eye", priority: 1 })[0], Array(6).fill("########"));
  });

  it("use an own effect that has their options", () => {
    const { options } = EFFECTS.find(({ name }) => name === "eye");
    const { robot, look } = startEyes(undefined, { effects: [own("eye", options)] });
    robot.state("listening");
    assert.deepEqual(look(300)[0], Array(6).fill("########"));
  });
});

describe("a step's matrix", () => {
  const MIXED = eyesBoard(4, 2, {}, { columns: undefined, shape: "ring" });
  const show = (...steps) => ({ version: 1, steps });

  it("picks among a group's zones, for a play and for a stop, in a long show too", () => {
    for (const padding of [0, 40]) {
      const rig = startEyes(MIXED);
      const shown = () => ["left-eye", "right-eye"].map((zone) => effectsOn(rig, zone));
      rig.robot.show(
        show(
          { zone: "eyes", matrix: true, effect: "text" },
          { zone: "eyes", matrix: false, effect: "comet" },
          { at: 100, stop: "eyes", matrix: true },
          ...Array(padding).fill({ at: 900, stop: "eyes" }),
        ),
      );
      rig.run(50);
      assert.deepEqual(shown(), [["text"], ["comet"]]);
      rig.run(100);
      assert.deepEqual(shown(), [[], ["comet"]]);
    }
  });

  it("lets a show end that has nothing for this board", () => {
    const { robot, run } = startRobot();
    const endings = [];
    robot.show(show({ zone: "eyes", matrix: true, effect: "eye" }), (it) => endings.push(it));
    run(50);
    assert.deepEqual(endings, ["done"]);
  });

  it("is checked, unless the effect has an option of that name", () => {
    const step = { zone: "all", matrix: 3 };
    assert.throws(
      () => checkShow(show({ ...step, effect: "solid" }), EFFECTS),
      /steps\[0\]\.matrix: matrix must be true or false, not 3/,
    );
    const matrix = { kind: "integer", default: 0, min: 0, max: 9, description: "Which." };
    const seen = new Set();
    const color = (_time, options) => (seen.add(options.matrix), 0);
    const effects = [defineEffect({ ...own("mine", { matrix }), color })];
    const { robot, run } = startRobot(a2(), { effects });
    robot.show(show({ ...step, effect: "mine" }));
    run(100);
    assert.deepEqual([...seen], [3]);
  });
});
