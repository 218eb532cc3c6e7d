import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { STATES } from "../../modules/robot/shows/states.js";
import { WARNINGS } from "../../modules/robot/shows/warnings.js";
import { A2, PLAIN, setUp } from "./stage.js";

const solid = (color, more = {}) => ({
  version: 1,
  steps: [{ zone: "all", effect: "solid", color }],
  ...more,
});

describe("states", () => {
  for (const [board, file] of Object.entries({
    "the default board": A2,
    "a board of one zone": PLAIN,
  })) {
    it(`each look their own way on ${board}, as do the warnings, and only off is dark`, () => {
      const films = new Set();
      const calls = [
        ...Object.keys(STATES).map((name) => ["state", name]),
        ...Object.keys(WARNINGS).map((name) => ["warn", name]),
      ];
      for (const [call, name] of calls) {
        const { director, machine, levels, events } = setUp({ file });
        director[call](name);
        const film = [300, 700, 1100, 1400].flatMap((time) => (machine.runUntil(time), levels()));
        assert.equal(Math.max(...film) > 60, name !== "off", name);
        machine.run(3000);
        assert.deepEqual(
          events.filter(({ error }) => error),
          [],
        );
        films.add(String(film));
      }
      assert.equal(films.size, calls.length);
    });
  }

  it("lead on, to the millisecond: boot to idle, shutdown to off", () => {
    for (const [from, to] of [
      ["boot", "idle"],
      ["shutdown", "off"],
    ]) {
      const { director, machine, events, timers } = setUp();
      director.state(from);
      machine.runUntil(STATES[from].length - 1);
      assert.equal(director.current, from);
      machine.run(1);
      assert.equal(director.current, to);
      assert.deepEqual(events, [{ event: "state", name: to }]);
      assert.equal(timers(), 0);
    }
  });

  it("go back to the mood before, never to a passing one", () => {
    for (const [names, rest] of [
      [["listening", "success"], "listening"],
      [["thinking", "error", "success", "error"], "thinking"],
      [["boot", "error"], "idle"],
      [["idle", "shutdown", "success"], "off"],
      [["idle", "success", "charging"], "charging"],
    ]) {
      const { director, machine } = setUp();
      for (const name of names) {
        director.state(name);
        machine.run(200);
      }
      machine.run(5000);
      assert.equal(director.current, rest);
    }
  });

  it("leave no layer when there was no mood before", () => {
    const { director, machine, events, layers } = setUp();
    director.state("success");
    machine.run(3000);
    assert.deepEqual(
      [director.current, layers("chest"), events],
      [undefined, [], [{ event: "state", name: null }]],
    );
  });

  it("do not restart when asked for again, in any letter case", () => {
    const { director, machine, plays } = setUp();
    director.state("thinking");
    machine.run(500);
    const count = plays.length;
    director.state("Thinking");
    assert.throws(() => director.state("thinkng"), /did you mean "thinking"/);
    assert.deepEqual([plays.length, director.current], [count, "thinking"]);
  });

  it("ask the chips to breathe when idle, and hold no timer", () => {
    const { director, plays, timers } = setUp();
    director.state("idle");
    assert.deepEqual(
      plays.map(({ zones, effect, hardware }) => [zones, effect, hardware]),
      [[[0, 1, 2, 3], "breathe", true]],
    );
    assert.equal(timers(), 0);
  });

  it("are dark and draw no frames when off, over an older play too", () => {
    const { director, engine, machine, levels } = setUp();
    engine.stage.play({ zone: "all", effect: "rainbow" });
    director.state("off");
    machine.run(100);
    const { frames } = engine.report();
    machine.run(5000);
    assert.ok(frames > 0);
    assert.deepEqual([Math.max(...levels()), engine.report().frames], [0, frames]);
  });

  it("can be replaced and added, and may lead to each other in a circle", () => {
    const states = {
      IDLE: solid("red"),
      tick: solid("lime", { length: 100, next: "Tock" }),
      tock: solid("blue", { length: 100, next: "tick" }),
    };
    const { director, machine, levels } = setUp({ states });
    assert.deepEqual(director.library.states.names, [...Object.keys(STATES), "tick", "tock"]);
    director.state("tick");
    machine.run(350);
    assert.equal(director.current, "tock");
    director.state("idle");
    machine.run(50);
    assert.deepEqual(levels().slice(0, 3), [255, 0, 0]);
  });

  it("are checked when they are passed", () => {
    for (const [library, message] of [
      [{ states: { sad: solid("bleu") } }, /states\.sad\.steps\[0\]\.color: .*"blue"/],
      [{ states: { sad: solid(0, { length: 50, next: "idel" }) } }, /states\.sad\.next: .*"idle"/],
      [{ states: { previous: solid(0) } }, /choose another name/],
      [{ shows: { hi: solid(0), Hi: solid(0) } }, /shows\.Hi: there is already one named "hi"/],
      [{ warnings: { wet: solid(0, { length: 50, next: "idle" }) } }, /has no next/],
      [{ shows: [solid(0)] }, /shows must be an object/],
    ]) {
      assert.throws(() => setUp(library), message);
    }
  });
});

describe("warnings", () => {
  it("lie over any mood, and stay when all effects are stopped", () => {
    const { director, engine, machine, layers } = setUp();
    director.warn("low-battery");
    director.state("listening");
    engine.stage.play({ zone: "all", effect: "solid", priority: 500 });
    engine.stage.stop({ zone: "all" });
    director.stopShow();
    machine.run(10_000);
    assert.deepEqual(layers("chest"), ["state:ripple", "warning low-battery:blink"]);
  });

  it("are raised and cleared one by one, and twice does no harm", () => {
    const { director, machine, layers, plays } = setUp({ warnings: { wet: solid("blue") } });
    for (const name of ["overheat", "wet", "WET"]) director.warn(name);
    assert.deepEqual([director.warnings, plays.length], [["overheat", "wet"], 2]);
    assert.deepEqual(layers("base"), ["warning wet:solid", "warning overheat:wave"]);
    director.clear("overheat");
    director.clear("overheat");
    machine.run(500);
    assert.deepEqual([director.warnings, layers("base")], [["wet"], ["warning wet:solid"]]);
    assert.throws(() => director.clear("wte"), /did you mean "wet"/);
  });
});
