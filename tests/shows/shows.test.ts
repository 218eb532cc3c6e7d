import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { rgb } from "../../modules/index.js";
import { PLAIN, readJson, setUp } from "./stage.js";

const paint = (at, color, more = {}) => ({ at, zone: "all", effect: "solid", color, ...more });
const show = (steps, more = {}) => ({ version: 1, steps, ...more });
const RED_BLUE = [paint(0, "red"), paint(100, "blue")];

describe("shows", () => {
  it("take their steps in order of time, end at their length, and give the mood back", () => {
    const { director, machine, layers, plays, timers } = setUp();
    const endings = [];
    director.state("off");
    director.show(
      show([paint(100, "blue"), paint(0, "red"), paint(100, "lime")], {
        length: 300,
        name: "mine",
      }),
      (ending) => endings.push(ending),
    );
    machine.runUntil(99);
    assert.deepEqual(
      plays.slice(1).map(({ color }) => color),
      [rgb(255, 0, 0)],
    );
    machine.runUntil(299);
    assert.deepEqual(
      plays.slice(1).map(({ color }) => color),
      [rgb(255, 0, 0), rgb(0, 0, 255), rgb(0, 255, 0)],
    );
    assert.deepEqual([director.showing, endings], ["mine", []]);
    machine.run(1);
    assert.deepEqual(
      [director.showing, endings, layers("base"), timers()],
      [undefined, ["done"], ["state:solid"], 0],
    );
  });

  it("stay over a mood that begins meanwhile", () => {
    const { director, layers } = setUp();
    director.show(show([paint(0, "red")]));
    director.state("idle");
    assert.deepEqual(layers("base"), ["state:breathe", "show:solid"]);
  });

  it("without a length, end when all that they play has ended", () => {
    for (const [steps, end] of [
      [
        [paint(0, "red", { duration: 500 }), paint(100, "blue", { duration: 100, priority: 1 })],
        500,
      ],
      [[{ zone: "eyes", effect: "blink", repeat: 2 }], 2000],
      [[{ zone: "base", effect: "wipe", repeat: 1, hold: true }], 1000],
      [[...RED_BLUE, { at: 700, stop: "all" }], 700],
    ]) {
      const { director, machine, engine } = setUp();
      director.show(show(steps));
      machine.runUntil(end - 1);
      assert.equal(director.showing, "show");
      machine.run(25);
      assert.deepEqual([director.showing, engine.report().layers], [undefined, []]);
    }
    const { director, machine, timers } = setUp();
    director.show(show(RED_BLUE));
    machine.run(1e6);
    assert.deepEqual([director.showing, timers()], ["show", 0]);
  });

  it("fade in and out, and leave later steps and loops sharp", () => {
    const { director, machine, levels, plays } = setUp();
    director.show(show([paint(0, "red"), paint(500, "red")], { length: 1000, loop: 2, fade: 400 }));
    const red = [200, 450, 2200, 2450].map((time) => (machine.runUntil(time), levels()[0]));
    assert.deepEqual(
      red.map((level) => (level > 0 && level < 255 ? "part" : level)),
      ["part", 255, "part", 0],
    );
    assert.deepEqual(
      plays.map(({ fadeIn }) => fadeIn),
      [400, 0, 0, 0],
    );
  });

  it("stop one priority of a zone, or all of them", () => {
    const { director, machine, engine } = setUp();
    const stops = [
      { at: 100, stop: "base", priority: 0 },
      { at: 200, stop: "base" },
    ];
    director.show(
      show([paint(0, "red"), paint(0, "blue", { priority: 5 }), ...stops], { priority: 100 }),
    );
    const priorities = () =>
      engine
        .report()
        .layers.filter(({ zone }) => zone === "base")
        .map(({ priority }) => priority);
    assert.deepEqual(
      [50, 150, 250].map((time) => (machine.runUntil(time), priorities())),
      [[100, 105], [105], []],
    );
  });

  it("loop without drift, across the wrap of the ticks", () => {
    const { director, machine, plays } = setUp({ ticks: 2 ** 31 - 5000 });
    director.show(show(RED_BLUE, { length: 133.25, loop: true }));
    machine.run(133.25 * 400 + 50);
    assert.deepEqual([plays.length, plays.at(-1).start], [801, 133.25 * 400]);
  });

  it("skip what a late timer has missed, and go on in phase", () => {
    for (const [loop, late, starts, showing] of [
      [true, 60_150, [60_000, 60_100], "show"],
      [true, 60_050, [59_900, 60_000], "show"],
      [5, 60_000, [800, 900], undefined],
    ]) {
      const { director, machine, plays } = setUp();
      director.show(show(RED_BLUE, { length: 200, loop }));
      machine.Timer.delay(late);
      machine.run(5);
      assert.deepEqual(
        [plays.slice(1).map(({ start }) => start), director.showing],
        [starts, showing],
      );
    }
  });

  it("tell each caller once how they ended, and never inside a call", () => {
    const { director, machine, layers } = setUp({
      shows: { party: readJson("examples/shows/party.json") },
    });
    const endings = [];
    director.show("Party", (ending) => endings.push(`party ${ending}`));
    director.show(show(RED_BLUE), (ending) => endings.push(`mine ${ending}`));
    assert.throws(() => director.stopShow(-1), /fade must be/);
    director.stopShow();
    director.stopShow();
    assert.deepEqual(endings, []);
    machine.run(10_000);
    assert.deepEqual([endings, layers("base")], [["party replaced", "mine stopped"], []]);
  });

  it("can start the next from onDone, or lead to a state", () => {
    const { director, machine, events } = setUp();
    director.show(show(RED_BLUE, { length: 200 }), () =>
      director.show(show(RED_BLUE, { length: 200, next: "idle" })),
    );
    machine.run(399);
    assert.equal(director.current, undefined);
    machine.run(1);
    assert.deepEqual(events, [{ event: "state", name: "idle" }]);
  });

  it("change nothing when they are wrong anywhere", () => {
    const { director, plays } = setUp();
    director.show(show([paint(0, "red")], { name: "good" }));
    assert.throws(
      () => director.show(show([paint(0, "blue"), { at: 9000, stop: "eys" }])),
      /steps\[1\]\.stop: .*"eyes"/,
    );
    assert.throws(() => director.show("party"), /unknown show "party"/);
    assert.throws(() => director.show(null), /must be an object/);
    assert.throws(() => director.show(show(RED_BLUE), 5), /onDone must be a function/);
    assert.deepEqual([director.showing, plays.length], ["good", 1]);
  });

  it("fall back on a board that lacks a zone", () => {
    const { director, machine, plays } = setUp({ file: PLAIN });
    director.show(readJson("examples/shows/party.json"));
    machine.run(1900);
    assert.deepEqual(
      plays.map(({ zones, effect }) => `${zones} ${effect}`),
      ["0 rainbow", "0 sparkle"],
    );
    assert.throws(
      () => director.show(readJson("examples/shows/greeting.json")),
      /unknown zone "eyes"/,
    );
  });

  it("let no exception out of a timer", () => {
    const fail = (message) => () => {
      throw new Error(message);
    };
    const { director, machine, stage, events } = setUp();
    director.show(show(RED_BLUE, { length: 200 }), fail("caller"));
    stage.begin = fail("engine");
    machine.run(300);
    assert.deepEqual(
      events.map(({ error }) => error),
      ['a step of "show" failed: engine', "a callback threw: caller"],
    );
    assert.equal(director.showing, undefined);
  });

  it("call nobody after close", () => {
    const { director, machine, events, timers } = setUp();
    director.state("boot");
    director.show(show([paint(0, "red", { duration: 100 })]), (ending) => events.push(ending));
    director.close();
    director.close();
    machine.run(5000);
    assert.deepEqual([events, timers()], [[], 0]);
  });
});
