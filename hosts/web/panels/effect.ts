import type { Command } from "../../../client/browser.js";
import type { Effect, Values } from "../../../modules/effects/effect.js";
import type { Status } from "../../../modules/robot/status.js";
import { byId, choice, keepingFocus, setText } from "../dom.js";
import { optionFields } from "../forms/fields.js";
import { Form } from "../forms/form.js";
import { besideOptions, LAYERING, withOneEnd } from "../forms/layering.js";
import { canvasZone, changeOfEffect, optionControls, withConsequences } from "../forms/options.js";
import { History, offerUndo } from "../history.js";
import { zoneNames } from "../link/introduce.js";
import { recall, remember } from "../storage.js";
import type { CommandView } from "./command.js";
import type { Panel, Target } from "./panel.js";

const FIRST = { zone: "all", effect: "comet" };
const STORED = "awlights.effect";

/** Zone, effect and options. Each change shows at once. */
export class EffectPanel implements Panel {
  readonly #view: CommandView;
  readonly #options = new Form(byId("options"), (changes) => this.#change(changes));
  readonly #layering = new Form(byId("layering"), (changes) => this.#place(changes));
  readonly #history = new History();
  readonly #showHistory = offerUndo("effect", (way) => {
    if (!this.#history.can(way)) return;
    this.#take(JSON.parse(this.#history.travel(way, JSON.stringify(this.#request))));
    remember(STORED, this.#request);
    void this.#play();
  });
  #target!: Target;
  #effect!: Effect;
  /** A play request, without what is at its default. It outlasts a reload, and a change of robot. */
  #request: Values = { ...FIRST, ...Object(recall(STORED)) };
  /** The `#placement` that the robot is known to play on top. Its options can be updated. */
  #live: string | undefined;
  #mood: Status["state"] = null;

  constructor(view: CommandView) {
    this.#view = view;
    byId("play").onclick = () => this.#play();
    byId("stop").onclick = () => this.#stop();
  }

  /** What the controls describe. */
  get request(): Values {
    return this.#request;
  }

  attach(target: Target): void {
    const { catalog, effects } = (this.#target = target);
    this.#live = undefined;
    const zones = zoneNames(catalog).map((zone) =>
      choice("zone", false, () => this.#set({ zone }), zone),
    );
    const choices = effects.map((effect) => {
      const act = (): void => {
        this.#set(changeOfEffect(this.#effect, effect));
        void this.#play();
      };
      return choice("effect", false, act, effect.name);
    });
    keepingFocus(byId("effect-panel"), () => {
      byId("zones").replaceChildren(...zones);
      byId("effects").replaceChildren(...choices);
    });
    this.#take(this.#request);
  }

  status({ state, layers }: Status): void {
    const playing = layers.some((it) => it.owner === "play" && it.effect === this.#effect.name);
    if (!playing || state !== this.#mood) this.#live = undefined;
    this.#mood = state;
  }

  /** Takes what was being tried off the robot, once it has become a step. */
  withdraw(): void {
    const { zone, priority = 0 } = this.#request;
    this.#live = undefined;
    void this.#target.send({ cmd: "stop", zone, priority }, `stop ${zone}`);
  }

  get #command(): Command {
    return { cmd: "play", ...this.#request };
  }

  get #placement(): string {
    const { options } = this.#effect;
    return JSON.stringify(Object.entries(this.#request).filter(([key]) => !options[key]));
  }

  #set(changes: Values): void {
    const before = JSON.stringify(this.#request);
    this.#take({ ...this.#request, ...changes });
    if (JSON.stringify(this.#request) === before) return;
    this.#history.record(before);
    this.#showHistory(this.#history);
    remember(STORED, this.#request);
  }

  /** Shows a request, as far as this robot has its zone, its effect and its options. */
  #take(request: Values): void {
    const { catalog, effects, emulator } = this.#target;
    const named = (name: unknown): Effect | undefined => effects.find((it) => it.name === name);
    const effect = (this.#effect = named(request.effect) ?? named(FIRST.effect) ?? effects[0]);
    const zone = zoneNames(catalog).find((it) => it === request.zone) ?? FIRST.zone;
    const layering = besideOptions(LAYERING, effect);
    const known = Object.entries(request).filter(
      ([key, value]) => value !== undefined && (effect.options[key] ?? layering[key]),
    );
    const values = (this.#request = { zone, effect: effect.name, ...Object.fromEntries(known) });

    check("zones", zone);
    check("effects", effect.name);
    setText(byId("effect-about"), effect.description);
    const canvas = canvasZone(emulator.emulated.board, zone);
    this.#options.show([effect, canvas], () => optionControls(effect, canvas), values);
    this.#layering.show(layering, () => optionFields(layering), values);
    this.#showHistory(this.#history);
    this.#view.show(this.#command);
  }

  /** A new priority waits for Play: dragged, it would leave a layer at each value on its way. */
  #place(changes: Values): void {
    this.#set(withOneEnd(changes));
    if (!("priority" in changes)) void this.#play();
  }

  /** An update keeps the effect's phase, where playing it again would start it over. */
  #change(given: Values): void {
    const { options } = this.#effect;
    const changes = withConsequences(this.#effect, this.#request, given);
    this.#set(changes);
    const { zone, priority = 0, duration, repeat, hardware } = this.#request;
    if (this.#live !== this.#placement || duration || repeat || hardware) return void this.#play();
    const keys = Object.keys(changes);
    const values = Object.fromEntries(keys.map((it) => [it, changes[it] ?? options[it].default]));
    void this.#target.send({ cmd: "update", zone, priority, ...values }, `update ${zone} ${keys}`);
  }

  async #play(): Promise<void> {
    const placement = this.#placement;
    this.#view.show(this.#command);
    const reply = await this.#target.send(this.#command, `play ${this.#request.zone}`);
    if (!reply) return;
    this.#live = placement;
    const where = reply.hardware
      ? `The chips run it, with a period of ${reply.period} ms.`
      : `The firmware draws it: ${reply.reason}.`;
    setText(byId("effect-note"), reply.hardware === undefined ? "" : where);
  }

  #stop(): void {
    const { zone, fade } = this.#request;
    const command = { cmd: "stop", zone, fade };
    this.#live = undefined;
    this.#view.show(command);
    void this.#target.send(command, `stop ${zone}`);
  }
}

function check(id: string, name: string): void {
  for (const label of byId(id).querySelectorAll("label")) {
    (label.control as HTMLInputElement).checked = label.textContent === name;
  }
}
