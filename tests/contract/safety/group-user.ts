/** A user of two matrix chips on one clock, with one enable pin and one INTN. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { ClockGroup } from "../../../modules/drivers/shared/clock-group.js";
import { Machine } from "../../../modules/emulator/index.js";
import { ENABLE, INTN, step } from "../subjects.js";
import { bare, often, Rig } from "./rig.js";

/** What only the group may do to its chips. */
const GROUP_ONLY = ["sleep", "wake", "shutDown", "restart", "setClock", "inspect", "rest"];

export function groupSteps(memberSteps) {
  const own = fc.oneof(...memberSteps).filter(([name]) => !GROUP_ONLY.includes(name));
  return [
    often(20, step("member", fc.nat(1), own)),
    ...bare("flush", "poll", "sleep", "wake", "wake", "shutDown", "startInPhase"),
  ];
}

export class GroupUser {
  constructor(subject, User, { pins, ...setup }) {
    const machine = new Machine();
    this.rig = new Rig(machine);
    this.pins = pins;
    const wiring = { clockLine: "sync", enable: pins ? ENABLE : undefined };
    this.members = [0, 1].map(
      (n) => new User(subject, { ...setup, address: subject.address + n }, this.rig, wiring),
    );
    for (const member of this.members) {
      // A fault of the master is one of the follower too, so pictures are judged only at the end.
      member.sound = () => {};
      member.spoilt = member.asleep = true;
    }
    const pin = (pin) => (pins ? { io: machine.Digital, pin } : undefined);
    this.group = new ClockGroup({
      chips: this.members.map((member) => () => member.open().driver),
      timer: machine.Timer,
      enable: pin(ENABLE),
      interrupt: subject.polled ? undefined : pin(INTN),
      onError: this.members[0].options().onError,
    });
    assert.ok(this.group.chips.every((chip, n) => chip === this.members[n].driver));
  }

  overtake(nth, index) {
    this.members[index].overtake(nth);
  }

  member(index, [name, ...args]) {
    const member = this.members[index];
    // Only the group raises its pin, so a chip's own reset does not end a shut-down.
    if (name === "reset" && member.down) member.call((driver) => driver.reset());
    else member[name](...args);
  }

  /** Notes `change` for each chip, and calls the group. */
  call(change, action) {
    const refusal = this.members[0].down ? /shut down/ : undefined;
    for (const member of this.members) Object.assign(member, change);
    this.rig.attempt(() => action(this.group), refusal);
  }

  flush() {
    this.call({ unsent: false }, (group) => group.flush());
  }

  poll() {
    this.call({}, (group) => group.poll());
  }

  sleep() {
    this.call({ asleep: true }, (group) => group.sleep());
  }

  wake() {
    this.call({ asleep: false, down: false }, (group) => group.wake());
  }

  shutDown() {
    if (!this.pins) return;
    const [master, follower] = this.members;
    const shutDown = () => this.call({ down: true, owed: false }, (group) => group.shutDown());
    master.lowering(() => follower.lowering(shutDown));
  }

  startInPhase() {
    if (!this.members[0].patterns) return;
    const options = { high: 255, low: 0, rise: 130, fall: 130, repeat: Infinity };
    this.call({}, (group) =>
      group.startInPhase(({ patterns: [pattern] }, index) => {
        const asked = Object.assign(this.members[index].patterns[0], options, { state: "ready" });
        pattern.prepare(options);
        const start = () => {
          asked.state = "playing";
          pattern.start();
        };
        return { start };
      }),
    );
  }

  finish() {
    if (this.members.some(({ unsent }) => unsent)) this.flush();
    this.rig.mend(this.members.map(({ model }) => model));
    this.poll();
    for (const member of this.members) member.judge();
    this.wake();
    for (const member of this.members) member.judge();
    this.call({ asleep: true }, (group) => group.close());
    for (const member of this.members) member.look();
  }
}
