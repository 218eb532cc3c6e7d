import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { defineEffect, DRIVERS, Robot } from "../../modules/index.js";
import { a2, startRobot } from "../support/robot.js";
import { ask, errorsOf, restart, shown, solid } from "./support.js";

const PLACE = "awlights/saved";

/** The documented format, with zlib's Adler-32. */
function record(text) {
  const sum = deflateSync(text).subarray(-4).toString("hex");
  return new TextEncoder().encode(`awlights 1 ${sum}\n${text}`);
}

describe("save", () => {
  let rig, robot, flash;
  beforeEach(() => {
    rig = startRobot(a2(), { state: "boot" });
    ({ robot } = rig);
    ({ flash } = rig.machine);
    robot.define("state", "party", solid("red"));
  });

  it("keeps definitions, brightness and mood in the documented format", () => {
    robot.state("party");
    robot.brightness = 0.5;
    robot.setBrightness({ zone: "chest", value: 0.25 });
    assert.deepEqual(ask(rig, { cmd: "save" }), { ok: true, written: true });
    const settings = '{"start":"party","brightness":0.5,"zones":[{"zone":"chest","value":0.25}]}';
    const line = `state\tparty\t${JSON.stringify(solid("red"))}\n`;
    assert.deepEqual(flash.values.get(PLACE), record(`${settings}\n${line}`));
    const next = restart(rig, { state: "boot" });
    assert.equal(shown(next), "red");
    rig.run(1000);
    assert.deepEqual(next.picture(), rig.picture());
    assert.deepEqual(ask(next, { cmd: "definitions" }), {
      ...{ ok: true, definitions: [{ kind: "state", name: "party", bytes: line.length }] },
      ...{ bytes: line.length, room: 8000 - line.length },
      ...{ start: "party", unsaved: false, storage: "ok" },
    });
  });

  it("keeps a start that leads to the mood, and passes over a passing state", () => {
    const startAfter = (options?) => {
      robot.save(options);
      return restart(rig, { state: "boot" }).robot.status().state;
    };
    rig.run(5000);
    assert.equal(startAfter(), "boot");
    robot.state("party");
    robot.state("success");
    assert.equal(startAfter(), "party");
    assert.equal(startAfter({ start: "Thinking" }), "thinking");
    assert.equal(startAfter({ start: null }), "boot");
    robot.save({ start: "party" });
    robot.state("idle");
    robot.forgetAll();
    assert.equal(startAfter(), "boot");
  });

  it("writes nothing that is unchanged, and nothing unasked", () => {
    assert.equal(robot.definitions().unsaved, true);
    assert.equal(flash.steps, 0);
    robot.save();
    const { steps } = flash;
    const next = restart(rig, { state: "boot" });
    next.robot.define("state", "party", solid("red"));
    assert.equal(next.robot.save(), false);
    assert.equal(flash.steps, steps);
  });

  it("leaves the old or the new after a power cut at any step", () => {
    robot.save({ start: "party" });
    const old = flash.values.get(PLACE);
    const found = new Set();
    for (let steps = 0, cut = true; cut; steps++) {
      flash.values.set(PLACE, old);
      const dying = restart(rig).robot;
      dying.define("state", "party", solid("blue"));
      dying.brightness = 0.5;
      flash.cutPowerAfter(steps);
      try {
        cut = !dying.save();
      } catch (error) {
        assert.match(error.message, /the power has failed/);
      }
      const next = restart(rig);
      assert.deepEqual(errorsOf(next), []);
      found.add(`${shown(next, 50)} ${next.robot.brightness}`);
    }
    assert.deepEqual([...found], ["red 1", "blue 0.5"]);
  });

  it("replaces the fullest data, and says so when others have filled the storage", () => {
    const fill = (color) => {
      robot.define("state", "party", solid(color, { description: "x".repeat(7900) }));
      robot.save({ start: "party" });
    };
    flash.values.set("phy/cal_data", new Uint8Array(2000));
    fill("red");
    fill("lime");
    flash.values.set("other/app", new Uint8Array(4000));
    assert.throws(
      () => fill("blue"),
      /the storage refused \d+ bytes: ESP_ERR_NVS_NOT_ENOUGH_SPACE/,
    );
    assert.equal(robot.definitions().unsaved, true);
    assert.equal(shown(restart(rig)), "lime");
  });

  for (const [what, storage, spoil] of [
    ["a flipped bit", "damaged", (bytes) => bytes.map((byte, i) => byte ^ Number(i === 50))],
    ["a lost end", "damaged", (bytes) => bytes.slice(0, -9)],
    ["no bytes", "damaged", () => new Uint8Array(0)],
    ["nonsense with a checksum", "damaged", () => record('{"brightness":7}\n')],
    ["a later format", "newer", () => new TextEncoder().encode("awlights 12 anything")],
  ]) {
    it(`starts with ${what}, reports it, and overwrites it only when asked`, () => {
      robot.save({ start: "party" });
      const spoilt = spoil(flash.values.get(PLACE));
      flash.values.set(PLACE, spoilt);
      const next = restart(rig, { state: "idle" });
      assert.equal(next.robot.status().state, "idle");
      assert.match(errorsOf(next).join(), /^the saved data is .* and is not used/);
      assert.equal(next.robot.definitions().storage, storage);
      assert.throws(() => next.robot.save(), /"overwrite": true/);
      assert.equal(flash.values.get(PLACE), spoilt);
      next.robot.save({ overwrite: true });
      assert.equal(restart(rig).robot.definitions().storage, "ok");
    });
  }

  it("keeps what a later firmware cannot play, for the one that can", () => {
    const glow = defineEffect({ name: "glow", description: "Blue", options: {}, color: () => 255 });
    const first = restart(rig, { effects: [glow] });
    first.robot.define("state", "own", { version: 1, steps: [{ zone: "all", effect: "glow" }] });
    first.robot.define("state", "intro", solid("red", { length: 100, next: "own" }));
    first.robot.save({ start: "intro" });

    const later = restart(rig, { state: "idle" });
    assert.equal(later.robot.status().state, "idle");
    const [own, intro, start] = errorsOf(later);
    assert.match(own, /state "own" is left out: .*unknown effect "glow"/);
    assert.match(intro, /state "intro" is left out: it leads to the state "own"/);
    assert.match(start, /start state "intro" is missing/);
    assert.equal(later.robot.definition("state", "own").steps[0].effect, "glow");
    later.robot.brightness = 0.5;
    later.robot.save();
    assert.equal(shown(restart(rig, { effects: [glow] })), "blue");
    later.robot.define("state", "own", solid("lime"));
    later.robot.state("intro");
    assert.equal(shown(later), "lime");
  });

  it("is refused on a host without storage, where definitions work", () => {
    rig.close();
    const { I2C, Digital, Timer, Time } = rig.machine;
    const host = { I2C, Digital, Timer, Time };
    const plain = new Robot({ host, drivers: DRIVERS, board: rig.board });
    plain.define("state", "a", solid("blue"));
    plain.state("a");
    assert.equal(shown(rig), "blue");
    assert.throws(() => plain.save(), /no storage/);
  });
});
