import { STATES } from "../../../modules/robot/shows/states.js";
import { WARNINGS } from "../../../modules/robot/shows/warnings.js";
import type { Shows } from "../../../modules/robot/shows/show.js";
import type { Status } from "../../../modules/robot/status.js";
import { button, byId } from "../dom.js";
import type { Command } from "../../../client/browser.js";
import type { CommandView } from "./command.js";
import type { Panel, Target } from "./panel.js";

/** Buttons for the robot's states and warnings, and its brightness. */
export class StatesPanel implements Panel {
  readonly #view: CommandView;
  readonly #brightness = byId<HTMLInputElement>("brightness");
  #raised: readonly string[] = [];

  constructor(view: CommandView) {
    this.#view = view;
  }

  attach({ catalog, status, send }: Target): void {
    const act = (command: Command, subject: string): void => {
      this.#view.show(command);
      void send(command, subject);
    };
    fill("states", catalog.states, STATES, (name) => act({ cmd: "state", name }, "state"));
    fill("warnings", catalog.warnings, WARNINGS, (name) => {
      const raised = this.#raised;
      const up = !raised.includes(name);
      // Noted at once, so that a quick second press undoes the first.
      this.#raised = up ? [...raised, name] : raised.filter((other) => other !== name);
      act({ cmd: up ? "warn" : "clear", name }, `warning ${name}`);
    });
    this.#showBrightness(status.brightness);
    this.#brightness.oninput = () => {
      const value = this.#brightness.valueAsNumber;
      this.#showBrightness(value);
      act({ cmd: "brightness", value }, "brightness");
    };
  }

  status({ state, warnings }: Status): void {
    this.#raised = warnings;
    press("states", (name) => name === state);
    press("warnings", (name) => warnings.includes(name));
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
  byId(id).replaceChildren(
    ...names.map((name) => button(name, { title: known[name]?.description }, () => act(name))),
  );
}

function press(id: string, isOn: (name: string) => boolean): void {
  for (const child of byId(id).children) child.ariaPressed = String(isOn(child.textContent));
}
