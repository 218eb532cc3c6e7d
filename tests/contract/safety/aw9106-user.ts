/** A user of the AW9106 and its blinks and fades. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { step } from "../subjects.js";
import { EXPANDER_STEPS, ExpanderUser, place } from "./expander-user.js";
import { assertBetween, often, oneOf } from "./rig.js";

const times = fc.record({ rise: oneOf(256, 512), on: oneOf(0, 256), fall: oneOf(0, 512) });
const places = fc.subarray([0, 1, 2], { minLength: 1 });
/** In ms: more than a delay and a cycle at those times. */
const LONGEST_BREATH = 1800;

export class AW9106User extends ExpanderUser {
  static steps = [
    ...EXPANDER_STEPS,
    often(4, step("blink", places, times, oneOf(0, 256))),
    often(3, step("stopBlink", places, fc.boolean())),
    often(4, step("fade", place, fc.boolean())),
    step("configure", fc.record({ times, peak: oneOf(255, 128) })),
    step("wait", oneOf(LONGEST_BREATH)),
  ];

  constructor(subject, setup) {
    super(subject, setup, [0, 1, 4], [2, 3, 5], () => setup.address & 1);
  }

  forget() {
    super.forget();
    /** By pin: "blinking", "lit" by a fade, or at the end of one of these "finishing" or "fading". */
    this.breaths = [];
    /** By pin, the time in us by which that end is over, once it has been sent. */
    this.darkAt = [];
  }

  options() {
    return { ...super.options(), rearm: this.setup.switches.go === "once" ? "reset" : "go" };
  }

  breathOf(pin) {
    return this.machine.us > this.darkAt[pin] ? undefined : this.breaths[pin];
  }

  breathe(pin, breath) {
    this.levels[pin] = 0;
    this.breaths[pin] = breath;
    this.darkAt[pin] = Infinity;
  }

  darken(pin) {
    this.breathe(pin, undefined);
  }

  mayLight(pin) {
    return this.breathOf(pin) !== undefined || super.mayLight(pin);
  }

  expected(pin, settled) {
    const breath = this.breathOf(pin);
    if (breath === undefined) return super.expected(pin);
    // DIM may scale a breath, and is at least half.
    return [settled && breath === "lit" ? this.current / 2 : 0, this.current];
  }

  /** With `rearm: "reset"`, any call may reset the chip, and a failure may leave it so. */
  call(action) {
    const rearms = this.setup.switches.go === "once";
    const done = super.call(action);
    if (rearms) this.owed = false;
    this.spoilt ||= rearms && !done;
    return done;
  }

  send(action) {
    const done = super.send(action);
    if (done) this.startEnds();
    return done;
  }

  startEnds() {
    const darkAt = this.machine.us + LONGEST_BREATH * 1000;
    this.breaths.forEach((breath, pin) => {
      if (breath !== "finishing" && breath !== "fading") return;
      this.darkAt[pin] = Math.min(this.darkAt[pin], darkAt);
    });
  }

  lookOverTime() {
    this.startEnds();
    const { least, most } = this.rig.extremes(() => this.model.currents(), LONGEST_BREATH, 32);
    for (const pin of this.leds) {
      if (this.breaths[pin] !== "blinking") continue;
      assertBetween(least[pin], [0, this.current / 4], `the bottom of pin ${pin}'s blink`);
      assertBetween(most[pin], [this.current / 3, this.current], `the top of pin ${pin}'s blink`);
    }
    super.lookOverTime();
    this.look(true);
  }

  ledsAt(places) {
    return places.map((place) => this.lamps[place]).filter((pin) => this.leds.includes(pin));
  }

  blink(places, times, delay) {
    const channels = this.ledsAt(places);
    if (channels.length === 0) return;
    for (const pin of channels) this.breathe(pin, "blinking");
    this.send((driver) => driver.blink({ ...times, channels, delays: channels.map(() => delay) }));
    assert.equal(this.driver.times.rise, times.rise);
  }

  stopBlink(places, finish) {
    const channels = this.ledsAt(places);
    for (const pin of channels) {
      const breath = this.breaths[pin];
      if (breath === "blinking") this.breathe(pin, finish ? "finishing" : undefined);
      else if (breath === "finishing" && !finish) this.darken(pin);
    }
    this.send((driver) => driver.stopBlink({ channels, finish }));
  }

  fade(place, on) {
    const [pin] = this.ledsAt([place]);
    if (pin === undefined) return;
    const breath = this.breaths[pin];
    if (on) this.breathe(pin, "lit");
    else if (breath !== "fading") this.breathe(pin, breath === "lit" ? "fading" : undefined);
    this.send((driver) => (on ? driver.fadeIn(pin) : driver.fadeOut(pin)));
  }
}
