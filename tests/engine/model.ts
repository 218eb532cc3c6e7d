/** What a robot should show once all has come to rest, worked out the plain way. Solid colours only. */
import { cie } from "../support/robot.js";

const solid = (zone, color, more = {}) => ({ zone, effect: "solid", color, ...more });
const show = (steps, more = {}) => ({ version: 1, steps, ...more });

export const LIBRARY = {
  states: {
    calm: show([solid("all", [0, 0, 200]), solid("chest", [0, 90, 90])], { fade: 300 }),
    busy: show([solid("eyes", [120, 0, 120])], { fade: 100 }),
    loud: show([solid("all", [90, 90, 0])], { priority: 950 }),
    flash: show([solid("all", [0, 200, 0])], { length: 400, next: "previous", fade: 100 }),
  },
  warnings: {
    stop: show([solid("all", [255, 0, 0])], { priority: 940 }),
    heat: show([solid("base", [255, 120, 0])], { priority: 900, fade: 200 }),
    hint: show([solid("eyes", [200, 200, 0])], { priority: 5, fade: 200 }),
  },
  shows: {
    gala: show([solid("eyes", [0, 150, 40]), solid("base", [40, 0, 90])], { priority: 945 }),
  },
};

export const ZONES = ["left-eye", "right-eye", "chest", "base"];
const GROUPS = { all: ZONES, eyes: ["left-eye", "right-eye"] };
export const zonesOf = (name) => GROUPS[name] ?? [name];

export class Model {
  now = 0;
  /** Oldest first. */
  layers = [];
  /** By name: until when, and whether urgent. */
  warnings = new Map();
  brightness = 1;
  zoneBrightness = {};
  asleep = false;
  mood;
  /** While a state passes: until when, and the mood to come back with its layers. */
  passing;

  put(owner, zones, priority, color, until = Infinity) {
    this.take((it) => it.owner === owner && it.priority === priority && zones.includes(it.zone));
    this.layers.push(...zones.map((zone) => ({ owner, zone, priority, color, until })));
  }

  take(isMeant) {
    const taken = this.layers.filter(isMeant);
    this.layers = this.layers.filter((layer) => !taken.includes(layer));
    return taken;
  }

  perform(owner, { steps, priority = 0 }) {
    const before = this.take((layer) => layer.owner === owner);
    for (const { zone, color } of steps) this.put(owner, zonesOf(zone), priority, color);
    return before;
  }

  /** A zone's layers as they lie, top first. */
  stackOf(zone) {
    const own = this.layers.filter((layer) => layer.zone === zone).reverse();
    const isWarning = (layer) => this.warnings.has(layer.owner);
    own.sort((a, b) => b.priority - a.priority || isWarning(b) - isWarning(a));
    const lowest = Math.min(...own.filter(isWarning).map(({ priority }) => priority));
    const leads = (it) => isWarning(it) || (it.owner === "play" && it.priority > lowest);
    return [...own.filter(leads), ...own.filter((it) => !leads(it))];
  }

  isUrgent(zone) {
    return this.stackOf(zone).some(({ owner }) => this.warnings.get(owner)?.urgent);
  }

  top(zone) {
    const urgent = this.isUrgent(zone);
    return this.stackOf(zone).find(({ owner }) => !urgent || this.warnings.has(owner));
  }

  /** A zone's red, green and blue as shares of full light. */
  light(zone) {
    const dimmed = this.asleep ? 0 : this.brightness * (this.zoneBrightness[zone] ?? 1);
    const factor = this.isUrgent(zone) ? 1 : dimmed;
    return (this.top(zone)?.color ?? [0, 0, 0]).map((level) => cie(level) * factor);
  }

  wait(ms) {
    this.now += ms;
    this.take(({ until }) => until <= this.now);
    for (const [name, { until }] of this.warnings) if (until <= this.now) this.clear({ name });
    if (this.passing?.until <= this.now) this.comeBack();
  }

  comeBack() {
    this.take(({ owner }) => owner === "state");
    this.layers.push(...this.passing.layers);
    this.mood = this.passing.mood;
    this.passing = undefined;
  }

  // The commands. Those that return false are to be refused.

  play({ zone, priority, color, duration = Infinity }) {
    this.put("play", zonesOf(zone), priority, color, this.now + duration);
  }

  stop({ zone, priority }) {
    const isMeant = (it) => it.owner === "play" && (priority ?? it.priority) === it.priority;
    this.take((layer) => isMeant(layer) && zonesOf(zone).includes(layer.zone));
  }

  update({ zone, color }) {
    const isFree = ({ owner }) => !this.warnings.has(owner);
    const tops = zonesOf(zone).flatMap((it) => this.stackOf(it).find(isFree) ?? []);
    for (const layer of tops) layer.color = color;
    return tops.length > 0;
  }

  state({ name, duration }) {
    const state = LIBRARY.states[name];
    const length = duration ?? state.length;
    if (name === this.mood) {
      if (!this.passing) return;
      if (length === undefined) this.passing = undefined;
      else this.passing.until = duration ? this.now + duration : this.passing.since + length;
      return;
    }
    const { mood, layers } = this.passing ?? { mood: this.mood };
    let left;
    if (this.passing && name === mood) {
      this.comeBack();
      left = undefined;
    } else left = this.perform("state", state);
    this.mood = name;
    const back = { mood, layers: layers ?? left, since: this.now, until: this.now + length };
    this.passing = length === undefined || name === mood ? undefined : back;
  }

  warn({ name, duration = Infinity, urgent }) {
    if (!this.warnings.has(name)) this.perform(name, LIBRARY.warnings[name]);
    urgent ??= this.warnings.get(name)?.urgent;
    this.warnings.set(name, { until: this.now + duration, urgent });
  }

  clear({ name }) {
    this.warnings.delete(name);
    this.take(({ owner }) => owner === name);
  }

  show({ name }) {
    this.perform("show", LIBRARY.shows[name]);
  }

  "stop-show"() {
    this.take(({ owner }) => owner === "show");
  }

  setBrightness({ zone, value }) {
    if (zone === undefined) this.brightness = value;
    else for (const it of zonesOf(zone)) this.zoneBrightness[it] = value;
  }

  sleep() {
    this.asleep = true;
  }

  wake() {
    this.asleep = false;
  }

  selftest() {
    return !this.asleep;
  }
}
