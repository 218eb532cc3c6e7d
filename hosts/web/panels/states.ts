import { STATES } from "../../../modules/robot/shows/states.js";
import { WARNINGS } from "../../../modules/robot/shows/warnings.js";
import type { Shows } from "../../../modules/robot/shows/show.js";
import type { Catalog, Status } from "../../../modules/robot/status.js";
import { button, byId, keepingFocus } from "../dom.js";
import type { Command } from "../../../client/browser.js";
import type { CommandView } from "./command.js";
import type { Panel, Target } from "./panel.js";

/** Buttons for the robot's states and warnings, its brightness, and the emulator's restart. */
export class StatesPanel implements Panel {
  readonly #view: CommandView;
  readonly #brightness = byId<HTMLInputElement>("brightness");
  #target!: Target;
  #raised: readonly string[] = [];

  constructor(view: CommandView) {
    this.#view = view;
  }

  attach(target: Target): void {
    this.#target = target;
    this.catalog(target.catalog);
    byId("restart").hidden = target.real;
    byId("restart").onclick = () => target.emulator.restart();
    this.#brightness.oninput = () => {
      const value = this.#brightness.valueAsNumber;
      this.#showBrightness(value);
      this.#act({ cmd: "brightness", value }, "brightness");
    };
  }

  catalog({ states, warnings }: Catalog): void {
    const { setup } = this.#target.emulator;
    fill("states", states, { ...STATES, ...setup.states }, (name) => {
      this.#act({ cmd: "state", name }, "state");
    });
    fill("warnings", warnings, { ...WARNINGS, ...setup.warnings }, (name) => {
      const raised = this.#raised;
      const up = !raised.includes(name);
      // Noted at once, so that a quick second press undoes the first.
      this.#raised = up ? [...raised, name] : raised.filter((other) => other !== name);
      this.#act({ cmd: up ? "warn" : "clear", name }, `warning ${name}`);
    });
  }

  status({ state, warnings, brightness }: Status): void {
    // A restart, or another sender, may have changed it.
    if (document.activeElement !== this.#brightness) this.#showBrightness(brightness);
    this.#raised = warnings;
    press("states", (name) => name === state);
    press("warnings", (name) => warnings.includes(name));
  }

  #act(command: Command, subject: string): void {
    this.#view.show(command);
    void this.#target.send(command, subject);
  }

  #showBrightness(value: number): void {
    this.#brightness.valueAsNumber = value;
    byId("brightness-value").textContent = `${Math.round(value * 100)}%`;
  }
}

function fill(
  id: string,
  names: readonly string[],
  known: Shows,
  act: (name: string) => void,
): void {
  const buttons = names.map((it) => button(it, { title: known[it]?.description }, () => act(it)));
  keepingFocus(byId(id), () => byId(id).replaceChildren(...buttons));
}

function press(id: string, isOn: (name: string) => boolean): void {
  for (const child of byId(id).children) child.ariaPressed = String(isOn(child.textContent));
}
