import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, it } from "mocha";
import { InputError } from "../../hosts/node/files/index.js";
import { loadSetup } from "../../hosts/node/setup.js";
import { Rig } from "../../hosts/shared/rig.js";
import { scenarioScript, tourScript } from "../../hosts/shared/script.js";
import { STATES } from "../../modules/robot/shows/states.js";
import { folderWith } from "../support/command.js";

const A2 = loadSetup({});
const RED = { version: 1, steps: [{ zone: "all", effect: "solid", color: "red" }] };

function start(lines, setup = A2) {
  const heard = [];
  const onLine = (line) => heard.push(JSON.parse(line));
  return { rig: new Rig(setup, { script: scenarioScript(lines), onLine }), heard };
}

describe("the rig", () => {
  it("starts dark, and gives a command at its time", () => {
    const { rig } = start([{ at: 500, command: { cmd: "play", ...RED.steps[0] } }]);
    rig.runUntil(499);
    assert.equal(rig.emulated.totalCurrent(), 0);
    rig.runUntil(520);
    assert.ok(rig.emulated.ledColors().every((color) => color > 0 && (color & 0xffff) === 0));
  });

  it("has a fault at 0 in place before the firmware starts", () => {
    const { rig } = start([{ at: 0, fault: { fault: "nack", address: 0x39, for: 500 } }]);
    rig.runUntil(100);
    assert.equal(rig.robot.status().chips[3].health, "missing");
  });

  it("loses no reply to a crowd of commands at one time", () => {
    const ids = Array.from({ length: 200 }, (_, id) => id);
    const { rig, heard } = start(ids.map((id) => ({ at: 10, command: { id, cmd: "status" } })));
    rig.runUntil(10);
    rig.settle();
    assert.deepEqual(
      heard.map(({ id }) => id),
      ids,
    );
  });

  it("gives a UART to a board that has none, and drops a script that was stopped", () => {
    const board = { ...A2.board, uart: undefined };
    const lines = [100, 200].map((at) => ({ at, command: { id: at, cmd: "wake" } }));
    const { rig, heard } = start(lines, { ...A2, board });
    rig.runUntil(150);
    rig.stopScript();
    rig.runUntil(1000);
    assert.deepEqual(heard, [{ id: 100, ok: true }]);
  });
});

describe("the tour", () => {
  const stops = (setup) => tourScript(setup).lines.map(({ command }) => command.name);

  it("shows every state, and all but the last light something", () => {
    const script = tourScript(A2);
    const rig = new Rig(A2, { script });
    assert.deepEqual(stops(A2), Object.keys(STATES));
    for (const { at, command } of script.lines) {
      rig.runUntil(at + 900);
      assert.equal(rig.showing, command.name);
      assert.equal(rig.emulated.totalCurrent() > 0, command.name !== "off");
    }
  });

  it("comes to the user's states right after boot, and plays shows instead if there are any", () => {
    const states = { Thinking: RED, angry: RED };
    assert.deepEqual(stops({ ...A2, states }).slice(0, 4), ["boot", "thinking", "angry", "idle"]);
    const shows = { twice: { ...RED, length: 700, loop: 2 }, still: RED };
    assert.deepEqual(
      tourScript({ ...A2, shows }).lines.map(({ at, command }) => [at, command]),
      [
        [0, { cmd: "show", name: "twice" }],
        [1400, { cmd: "show", name: "still" }],
      ],
    );
  });
});

describe("the user's states and shows", () => {
  const folder = folderWith({
    "states.json": { angry: RED },
    "alarm.json": RED,
    "other.json": { ...RED, name: "Alarm" },
    "lost.json": { ...RED, length: 100, next: "angy" },
    "slip.json": { angry: { version: 1, steps: [{ zone: "eys", effect: "solid" }] } },
    "list.json": [RED],
  });
  const load = (states, ...shows) =>
    loadSetup({ states: join(folder, states), show: shows.map((name) => join(folder, name)) });

  it("reach the robot, a show under its file's name", () => {
    const { states, shows } = new Rig(load("states.json", "alarm.json")).robot.list();
    assert.ok(states.includes("angry"));
    assert.deepEqual(shows, ["alarm"]);
  });

  it("are refused with the place, if the firmware would refuse them at boot", () => {
    const refused = (message, ...files) =>
      assert.throws(
        () => load(...files),
        (error) => error instanceof InputError && message.test(error.message),
      );
    refused(/slip.json:6:\d+: .*did you mean "eyes"/, "slip.json");
    refused(/lost.json:11:\d+: .*did you mean "angry"/, "states.json", "lost.json");
    refused(/list.json:1:1: states are one object/, "list.json");
    refused(/alarm.json is also named "Alarm"/, "states.json", "alarm.json", "other.json");
  });
});
