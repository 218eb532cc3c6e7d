import assert from "node:assert/strict";
import { beforeEach, describe, it } from "mocha";
import { connect } from "../support/peer.js";
import { a2, startRobot } from "../support/robot.js";

const PING = { cmd: "ping" };

describe("the watchdog", () => {
  let rig;
  const warnings = () => rig.robot.status().warnings;
  beforeEach(() => {
    rig = connect();
    rig.say({ cmd: "watchdog", timeout: 2000 }, 0);
  });

  it("raises its warning when the time is up, and the next line clears it, again and again", () => {
    for (let round = 0; round < 2; round++) {
      rig.run(1998);
      assert.deepEqual(warnings(), []);
      rig.run(500);
      assert.deepEqual(warnings(), ["offline"]);
      assert.ok(rig.emulated.totalCurrent() > 0);
      rig.say(PING, 0);
      assert.deepEqual(warnings(), []);
    }
  });

  it("takes another warning, and 0 turns it off", () => {
    rig.run(2001);
    rig.say({ cmd: "watchdog", timeout: 100, warn: "Overheat" });
    assert.deepEqual(warnings(), ["overheat"]);
    rig.say({ cmd: "watchdog", timeout: 0 }, 10_000);
    assert.deepEqual(warnings(), []);
  });

  it("counts a refused command as a sign of life, but no noise", () => {
    for (const noise of ["", "\x01\xff", "ets Jun  8 2016", "{}", "7", '{"cmd":"pi']) {
      rig.say(noise, 400);
    }
    assert.deepEqual(warnings(), ["offline"]);
    assert.equal(rig.say({ cmd: "pong" }).at(-1).ok, false);
    assert.deepEqual(warnings(), []);
  });

  it("leaves a warning up that the peer or the user's code has raised, before or meanwhile", () => {
    for (const [before, meanwhile] of [
      [() => rig.say({ cmd: "warn", name: "offline" }), () => {}],
      [() => {}, () => rig.robot.warn("offline")],
    ]) {
      before();
      rig.run(3000);
      meanwhile();
      rig.say(PING);
      assert.deepEqual(warnings(), ["offline"]);
      rig.say({ cmd: "clear", name: "offline" });
      assert.deepEqual(warnings(), []);
    }
  });

  it("keeps its warning up for as long as the peer is silent, whoever clears it", () => {
    rig.run(3000);
    rig.robot.clear("offline");
    assert.deepEqual(warnings(), ["offline"]);
  });

  it("stays as it is after a bad command", () => {
    for (const [fields, error] of [
      [{}, /timeout must be a number from 0 to 86400000 ms, but is missing/],
      [{ timeout: -1 }, /timeout must be/],
      [{ timeout: 0, warn: "ofline" }, /did you mean "offline"/],
      [{ timeout: 0, name: "offline" }, /unknown watchdog key "name"/],
    ]) {
      assert.match(rig.say({ cmd: "watchdog", ...fields }).at(-1).error, error);
    }
    rig.run(2000);
    assert.deepEqual(warnings(), ["offline"]);
  });

  it("is armed from the start by the board file", () => {
    rig = connect(a2({ watchdog: { timeout: 500, warn: "offline" } }));
    rig.run(500);
    assert.deepEqual(warnings(), ["offline"]);
    rig.say(PING);
    assert.deepEqual(warnings(), []);
    const { board } = rig;
    assert.throws(
      () => startRobot({ ...board, watchdog: { timeout: 1, warn: "ofline" } }),
      /unknown warning "ofline"/,
    );
  });

  it("ends with the firmware, and outlasts a robot that was closed alone", () => {
    rig.robot.close();
    rig.run(3000);
    rig = connect(a2({ watchdog: { timeout: 500, warn: "offline" } }));
    rig.close();
    assert.deepEqual(rig.machine.open, { i2c: 0, pins: 0, serial: 0, timers: 0 });
  });
});
