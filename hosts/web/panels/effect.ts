import { sameName } from "../../../modules/base/names.js";
import type { ColorInput } from "../../../modules/effects/parse-color.js";
import type { Effect, Options, Values } from "../../../modules/effects/effect.js";
import type { Status } from "../../../modules/robot/status.js";
import { byId, choice, setText } from "../dom.js";
import { zoneNames } from "../link/introduce.js";
import type { Command } from "../../../client/browser.js";
import type { CommandView } from "./command.js";
import { field, hexOf } from "./fields.js";
import { gazePad } from "./gaze.js";
import { painter } from "./painter.js";
import { LAYERING } from "./layering.js";
import type { Panel, Target } from "./panel.js";

const FIRST_EFFECT = "comet";

/** Leaves out what is at its default, so that the command is as short as one would write it. */
function changed(options: Options, values: Values): Values {
  return Object.fromEntries(
    Object.entries(values).filter(
      ([name, value]) => JSON.stringify(value) !== JSON.stringify(options[name].default),
    ),
  );
}

function fields(options: Options, values: Values, onChange: (name: string) => void): Node[] {
  return Object.entries(options).map(([name, option]) =>
    field(name, option, values[name] ?? option.default, (value) => {
      values[name] = value;
      onChange(name);
    }),
  );
}

/** Zone, effect and options. Each change shows at once. */
export class EffectPanel implements Panel {
  readonly #view: CommandView;
  readonly #layering: Values = {};
  #target!: Target;
  #effect!: Effect;
  #zone = "all";
  #values: Values = {};
  /** The `#placement` that the robot is known to play on top. Its options can be updated. */
  #live: string | undefined;
  #mood: Status["state"] = null;

  constructor(view: CommandView) {
    this.#view = view;
    byId("layering").append(...fields(LAYERING, this.#layering, (name) => this.#place(name)));
    byId("play").onclick = () => this.#play();
    byId("stop").onclick = () => this.#stop();
  }

  attach(target: Target): void {
    const { catalog, effects } = (this.#target = target);
    const zones = zoneNames(catalog);
    const before: Effect | undefined = this.#effect;
    const effect =
      effects.find(({ name }) => name === (before?.name ?? FIRST_EFFECT)) ?? effects[0];
    if (!zones.includes(this.#zone)) this.#zone = "all";
    this.#live = undefined;
    byId("zones").replaceChildren(
      ...zones.map((zone) => choice("zone", zone === this.#zone, () => this.#aim(zone), zone)),
    );
    byId("effects").replaceChildren(
      ...effects.map((it) => {
        const act = (): void => {
          this.#choose(it);
          void this.#play();
        };
        return choice("effect", it === effect, act, it.name);
      }),
    );
    // What was designed on the emulator is still there when a robot is connected.
    if (JSON.stringify(effect.options) !== JSON.stringify(before?.options)) this.#choose(effect);
    this.#drawPainter();
    this.#view.show(this.#command);
  }

  status({ state, layers }: Status): void {
    const playing = layers.some((it) => it.owner === "play" && it.effect === this.#effect.name);
    if (!playing || state !== this.#mood) this.#live = undefined;
    this.#mood = state;
  }

  /** What the controls describe, as a step of a show. */
  get step(): object {
    return { ...this.#command, cmd: undefined };
  }

  /** Sets the controls to a step's. Gives a function that tells the keys that have changed since. */
  load(step: Values): () => Values {
    const effect = this.#target.effects.find(({ name }) =>
      sameName(name, String(step.effect)),
    ) as Effect;
    this.#zone = String(step.zone ?? "all");
    this.#choose(
      effect,
      Object.fromEntries(Object.entries(step).filter(([key]) => key in effect.options)),
    );
    this.attach(this.#target);
    const design = (): Values => ({ zone: this.#zone, effect: this.#effect.name, ...this.#values });
    const before = design();
    return () => {
      const after = design();
      const keys = Object.keys({ ...before, ...after });
      return Object.fromEntries(
        keys.filter((key) => before[key] !== after[key]).map((key) => [key, after[key]]),
      );
    };
  }

  get #placement(): Command {
    const layering = changed(LAYERING, this.#layering);
    return { cmd: "play", zone: this.#zone, effect: this.#effect.name, ...layering };
  }

  get #command(): Command {
    return { ...this.#placement, ...changed(this.#effect.options, this.#values) };
  }

  #aim(zone: string): void {
    this.#zone = zone;
    this.#drawPainter();
    this.#view.show(this.#command);
  }

  /** Colours carry over to the next effect. Other options mean something else there. */
  #choose(effect: Effect, values?: Values): void {
    const isColor = ([name]: [string, unknown]): boolean =>
      effect.options[name]?.kind === "color" && this.#effect.options[name].kind === "color";
    this.#values = values ?? Object.fromEntries(Object.entries(this.#values).filter(isColor));
    this.#effect = effect;
    setText(byId("effect-about"), effect.description);
    byId("options").replaceChildren(
      ...fields(effect.options, this.#values, (name) => this.#change(name)),
    );
    const [x, y] = ["gazeX", "gazeY"].map((name) =>
      byId("options").querySelector<HTMLInputElement>(`[data-option=${name}] [type=number]`),
    );
    if (x && y) byId("options").prepend(gazePad(x, y));
    this.#drawPainter();
  }

  /** It takes the place of the field for `frames`. A group is painted on its first zone. */
  #drawPainter(): void {
    const { frames, palette } = this.#effect.options;
    if (frames?.kind !== "frames" || palette?.kind !== "colors") return;
    const { zones, groups } = this.#target.emulator.emulated.board;
    const isChosen = ({ name }: { name: string }): boolean => sameName(name, this.#zone);
    const made = painter({
      zone: zones.find(isChosen) ?? zones[groups.find(isChosen)?.zones[0] ?? 0],
      palette: ((this.#values.palette ?? palette.default) as ColorInput[]).map(hexOf),
      frames: (this.#values.frames ?? frames.default) as string[],
      most: frames.max,
      onChange: (texts) => {
        this.#values.frames = texts;
        this.#change("frames");
      },
    });
    byId("options").querySelector(".painter, [data-option=frames]")?.replaceWith(made);
  }

  /** A new priority waits for Play: dragged, it would leave a layer at each value on its way. */
  #place(name: string): void {
    if (name === "priority") this.#view.show(this.#command);
    else void this.#play();
  }

  /** An update keeps the effect's phase, where playing it again would start it over. */
  #change(name: string): void {
    if (name === "palette") this.#drawPainter();
    const { priority = 0, duration, repeat, hardware } = this.#layering;
    if (this.#live !== JSON.stringify(this.#placement) || duration || repeat || hardware) {
      return void this.#play();
    }
    this.#view.show(this.#command);
    const update = { cmd: "update", zone: this.#zone, priority, [name]: this.#values[name] };
    void this.#target.send(update, `update ${this.#zone} ${name}`);
  }

  async #play(): Promise<void> {
    const placement = JSON.stringify(this.#placement);
    this.#view.show(this.#command);
    const reply = await this.#target.send(this.#command, `play ${this.#zone}`);
    if (!reply) return;
    this.#live = placement;
    const where = reply.hardware
      ? `The chips run it, with a period of ${reply.period} ms.`
      : `The firmware draws it: ${reply.reason}.`;
    setText(byId("effect-note"), reply.hardware === undefined ? "" : where);
  }

  #stop(): void {
    const { fade } = changed(LAYERING, this.#layering);
    const command = { cmd: "stop", zone: this.#zone, fade };
    this.#live = undefined;
    this.#view.show(command);
    void this.#target.send(command, `stop ${this.#zone}`);
  }
}
