import assert from "node:assert/strict";
import { workButton } from "../../hosts/node/terminal/buttons.js";
import { COMMANDS } from "../../modules/control/commands.js";
import { BUTTON_COMMANDS } from "../../modules/robot/board/button-command.js";
import { checkBoard } from "../../modules/robot/board/resolve.js";
import { a2, startRobot } from "../support/robot.js";

const expander = (more) => ({ name: "io", kind: "AW9523B", address: 0x58, ...more });
const PLACES = {
  "a GPIO": [{ gpio: 4 }, []],
  "a GPIO that is active high": [{ gpio: "GPIO4", active: "high" }, []],
  "an expander with INTN": [{ chip: "io", pin: 3 }, [expander({ interrupt: 13 })]],
  "an expander that is polled": [{ chip: "io", pin: 3 }, [expander({})]],
};
const state = (name) => ({ cmd: "state", name });

function fileWith(button, chips = []) {
  return a2({ chips: [...a2().chips, ...chips], buttons: [{ name: "b", ...button }] });
}

/** Presses and releases in turn, and waits for each of `times` after it. */
function work({ emulated, run }, ...times) {
  times.forEach((ms, i) => {
    emulated.press("b", i % 2 === 0);
    run(ms);
  });
}

function heard({ events }) {
  return events.splice(0).map(({ event, pressed, error }) => pressed ?? error ?? event);
}

for (const [where, [place, chips]] of Object.entries(PLACES)) {
  describe(`a button on ${where}`, () => {
    const start = (button = {}) => startRobot(fileWith({ ...place, ...button }, chips));

    it("that bounces for 2 ms is one press, and one release", () => {
      const rig = start();
      work(rig, 0.5, 0.5, 0.5, 0.5, 2000, 0.5, 0.5, 0.5, 0.5, 100);
      assert.deepEqual(heard(rig), [true, false]);
    });

    it("loses no release within the time of the bounce", () => {
      const rig = start({ debounce: 100 });
      work(rig, 40, 40);
      assert.deepEqual(heard(rig), [true]);
      rig.run(50);
      assert.deepEqual(heard(rig), [false]);
    });

    it("tells a short press from a long one", () => {
      const rig = start({ onPress: state("idle"), onLongPress: state("thinking") });
      work(rig, 700, 50);
      assert.deepEqual([heard(rig), rig.robot.status().state], [[true, false], "idle"]);
      work(rig, 900, 50);
      assert.deepEqual(heard(rig), [true, "long-press", false]);
      assert.equal(rig.robot.status().state, "thinking");
    });

    it("frees its pin and timer when the robot closes in mid-press", () => {
      const rig = start({ longPress: 500 });
      work(rig, 30);
      rig.close();
      assert.deepEqual(rig.machine.open, { i2c: 0, pins: 0, serial: 0, timers: 0 });
    });
  });
}

describe("a button", () => {
  it("on a GPIO needs no resistor, and is long at its time", () => {
    const rig = startRobot(fileWith({ gpio: 4, longPress: 500 }));
    rig.machine.drive(4, undefined);
    rig.run(50);
    assert.deepEqual(heard(rig), []);
    work(rig, 498);
    assert.deepEqual(heard(rig), [true]);
    rig.run(3);
    assert.deepEqual(heard(rig), ["long-press"]);
  });

  it("plays while it is down, again and again", () => {
    const onPress = { cmd: "Play", zone: "eyes", effect: "solid", color: "red" };
    const rig = startRobot(
      fileWith({ gpio: 4, onPress, onRelease: { cmd: "stop", zone: "eyes" } }),
    );
    for (const word of ["hold", "release", "hold", "release", "press"]) {
      assert.ok(workButton(rig.emulated, `${word} b`));
      rig.run(100);
      assert.equal(rig.led(0)[0] > 0, word !== "release");
    }
    rig.run(200);
    assert.equal(rig.led(0)[0], 0);
  });

  it("tells of a state that is missing, until it is defined", () => {
    const rig = startRobot(fileWith({ gpio: 4, onPress: state("party") }));
    rig.run(1);
    assert.match(heard(rig).join(), /^button "b": unknown state "party"/);
    rig.robot.define("state", "party", { version: 1, steps: [{ zone: "all", effect: "rainbow" }] });
    work(rig, 50, 50);
    assert.deepEqual([heard(rig), rig.robot.status().state], [[true, false], "party"]);
  });

  for (const [button, error] of [
    [{ gpio: 21 }, /GPIO 21 is already SDA/],
    [{ gpio: 6 }, /flash/],
    [{ gpio: 4, pin: 1 }, /either "gpio", or "chip" and "pin"/],
    [{ pin: 4 }, /chip is missing; .* write "gpio"/],
    [{ gpio: 4, onPress: "idle" }, /onPress must be an object/],
    [{ gpio: 4, onPress: { cmd: "stat" } }, /did you mean "state"/],
    [{ gpio: 4, onPress: { cmd: "state" } }, /name must be a text, but is missing/],
    [{ gpio: 4, onPress: { cmd: "sleep", fad: 1 } }, /did you mean "fade"/],
    [{ gpio: 4, onRelease: { cmd: "brightness", value: 50 } }, /value must be .* 0 to 1/],
    [{ gpio: 4, onLongPress: { cmd: "stop", zone: "eys" } }, /did you mean "eyes"/],
    [{ gpio: 4, onPress: { cmd: "play", zone: "all", effect: "solid", color: "rde" } }, /"red"/],
  ]) {
    it(`is refused with ${error}`, () => assert.throws(() => checkBoard(fileWith(button)), error));
  }

  it("draws a warning for a slip in a name, and for a pin without a pull-up", () => {
    const { warnings } = checkBoard(fileWith({ gpio: 39, onPress: state("idel") }));
    assert.match(warnings.map(({ message }) => message).join(), /needs a resistor.*mean "idle"/);
  });

  it("has only commands and keys of the protocol", () => {
    for (const [cmd, { needs, takes = [] }] of Object.entries(BUTTON_COMMANDS)) {
      const { keys } = COMMANDS[cmd];
      assert.ok(!keys || [...needs, ...takes].every((key) => keys.includes(key)), cmd);
    }
  });
});
