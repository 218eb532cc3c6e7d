import type { Command } from "../../../client/browser.js";
import { fit } from "../../../client/fit.js";
import { messageOf } from "../../../modules/base/check.js";
import type { Show } from "../../../modules/robot/shows/show.js";
import type { Status } from "../../../modules/robot/status.js";
import { byId, setText } from "../dom.js";
import { complain } from "../notice.js";
import type { CommandView } from "../panels/command.js";
import type { Target } from "../panels/panel.js";
import type { Desk } from "./desk.js";
import { Hold } from "./hold.js";
import { BACKDROP, RENEW_EVERY, TRIAL, trialOf } from "./trial.js";

/** Begins the subject of each command that the player sends. */
const OWN = "trial";
/** In ms: at its very length, a show has ended. */
const BEFORE_END = 30;

/** What another panel asks to be seen, and a held moment or a backdrop would hide. */
const SHOWING = ["state", "warn", "play", "update", "show"];

const UNKNOWN_HERE =
  "The page cannot hold a moment of this design, though Play shows it on the robot. " +
  "Run the studio in the robot's project, or open its board file.";

export function tooLong(excess: string): string {
  return (
    `This show is too long for the UART: ${excess}. Play takes it on the emulator only; ` +
    "Keep on the robot sends it in parts."
  );
}

interface Pass {
  /** As JSON, to tell when it has changed. */
  readonly piece: string;
  /** On the robot's clock, once that has begun it. */
  start?: number;
}

/** Plays the desk's piece, once or again and again, or holds one moment of it. */
export class Player {
  readonly #desk: Desk;
  readonly #view: CommandView;
  readonly #slider = byId<HTMLInputElement>("scrub");
  #target!: Target;
  #status!: Status;
  #pass: Pass | undefined;
  #hold: Hold | undefined;
  #backdrop = false;
  #renewed = 0;
  #again = false;
  #subject = "";
  #span = 0;
  #ms = 0;

  constructor(desk: Desk, view: CommandView) {
    this.#desk = desk;
    this.#view = view;
    this.#slider.oninput = () => this.holdAt(this.#slider.valueAsNumber);
    byId("stop-show").onclick = () => {
      this.#view.show({ cmd: "stop-show" });
      this.#halt(true);
      this.#ms = 0;
    };
    byId("loop").onclick = () => {
      byId("loop").ariaPressed = String((this.#again = !this.#again));
      if (this.#again && !this.playing) byId("play-show").click();
    };
  }

  get playing(): boolean {
    return this.#pass !== undefined;
  }

  /** Where the playhead stands. */
  get ms(): number {
    return this.#ms;
  }

  /** A new robot, or one that has restarted, plays nothing of ours. */
  attach(target: Target): void {
    if (this.#target) this.#target.emulator.held = undefined;
    [this.#target, this.#status] = [target, target.status];
    this.#pass = this.#hold = undefined;
    this.#backdrop = false;
  }

  /** A design that is only being tried does not stay on a robot that the page leaves. */
  detach(): void {
    this.#halt();
  }

  /** After each change on the desk. What plays starts again, if it has become another. */
  follow(span: number): void {
    const { subject, piece } = this.#desk;
    this.#slider.max = String((this.#span = span));
    this.#ms = Math.min(this.#ms, span);
    if (subject !== this.#subject) {
      this.#subject = subject;
      this.#ms = 0;
      this.#halt();
    } else if (piece?.sketch?.steps.length === 0) this.#halt();
    else if (piece?.show && this.playing && this.#pass?.piece !== this.#picture) this.play();
  }

  status(status: Status): void {
    this.#status = status;
    const ended = this.#pass?.start !== undefined && status.show === null;
    if (!ended || this.#again) return;
    this.#pass = undefined;
    this.#ms = 0;
    // A state that has no `next` stays, also when all its steps have ended.
    if (this.#desk.piece?.show?.next !== undefined) this.#setBackdrop(false);
  }

  /** Makes way for what another panel wants to show. */
  yieldTo({ cmd }: Command, subject: string): void {
    if (subject.startsWith(OWN) || !SHOWING.includes(cmd)) return;
    if (cmd === "show") this.#pass = undefined;
    if (this.#hold || this.#backdrop) this.#halt();
  }

  play(): void {
    const { piece, review } = this.#desk;
    if (!piece?.show) return;
    const { real, emulator, send } = this.#target;
    const show = trialOf(review.kind, piece.name, piece.show, this.#again);
    const command = { cmd: "show", show };
    const { excess } = fit(command);
    this.#view.show({ cmd: "show", show: piece.show });
    if (excess && real) {
      this.#halt();
      return complain(tooLong(excess));
    }
    this.#release();
    this.#setBackdrop(review.kind === "state");
    const pass: Pass = (this.#pass = { piece: this.#picture });
    this.#ms = 0;
    if (excess) {
      emulator.playBuiltIn(show);
      pass.start = this.#clock;
    } else {
      void send(command, `${OWN} show`).then((reply) => {
        if (reply) pass.start = this.#clock;
        else if (pass === this.#pass) this.#halt();
      });
    }
  }

  holdAt(ms: number): void {
    if (!this.#hold) this.#halt();
    this.#hold ??= new Hold(this.#target);
    this.#ms = Math.max(0, Math.min(ms, this.#span));
  }

  frame(now: number): void {
    const { piece, review } = this.#desk;
    const start = this.#pass?.start;
    if (start !== undefined) this.#advance(this.#clock - start, piece?.show);
    if (this.#backdrop && now > this.#renewed + RENEW_EVERY) {
      this.#renewed = now;
      void this.#target.ask(BACKDROP, `${OWN} backdrop`);
    }
    if (byId("show-panel").hidden) this.#release();
    if (this.#hold && piece?.show) {
      const { state: mood, brightness } = this.#status;
      const scene = { kind: review.kind, name: piece.name, show: piece.show, mood, brightness };
      try {
        this.#hold.show(scene, Math.min(this.#ms, Math.max(0, this.#span - BEFORE_END)), now);
      } catch (error) {
        this.#release();
        complain(`${UNKNOWN_HERE}\n${messageOf(error)}`);
      }
    }
    this.#slider.valueAsNumber = this.#ms;
    const time = `${(this.#ms / 1000).toFixed(2)} s`;
    setText(byId("time"), (this.#slider.ariaValueText = time));
    byId("timeline").style.setProperty("--now", String(this.#ms / this.#span || 0));
    byId("timeline").classList.toggle("live", this.playing || this.#hold !== undefined);
  }

  get #picture(): string {
    return JSON.stringify([this.#desk.review.kind, this.#desk.piece?.show]);
  }

  get #clock(): number {
    return this.#target.real ? performance.now() : this.#target.emulator.ms;
  }

  /** Each pass starts afresh, since within a show's own loop its layers carry over. */
  #advance(elapsed: number, show: Show | undefined): void {
    const passes = show?.loop === true ? Infinity : Number(show?.loop) || 1;
    if (elapsed < passes * this.#span) this.#ms = elapsed % this.#span;
    else if (this.#again && show) this.play();
    else this.#ms = this.#span;
  }

  #halt(anyShow = false): void {
    if (this.playing || anyShow) void this.#target.send({ cmd: "stop-show" }, `${OWN} show`);
    this.#pass = undefined;
    this.#setBackdrop(false);
    this.#release();
  }

  #release(): void {
    this.#hold?.release();
    this.#hold = undefined;
  }

  #setBackdrop(wanted: boolean): void {
    if (wanted === this.#backdrop) return;
    this.#backdrop = wanted;
    const command = wanted ? BACKDROP : { cmd: "stop", zone: "all", priority: TRIAL.backdrop };
    void this.#target.send(command, `${OWN} backdrop`);
  }
}
