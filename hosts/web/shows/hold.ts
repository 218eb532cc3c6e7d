import type { Target } from "../panels/panel.js";
import { momentsOf, type Scene } from "./moment.js";
import { momentCommands, RENEW_EVERY, TRIAL } from "./trial.js";

/** Keeps one moment of a design on the page's robot, and on a real one. */
export class Hold {
  readonly #target: Target;
  #scene = "";
  #momentAt!: ReturnType<typeof momentsOf>;
  #ms = -1;
  /** When a real robot needs the picture again. */
  #due = 0;

  constructor(target: Target) {
    this.#target = target;
  }

  /** Call it at each frame of the display. */
  show(scene: Scene, ms: number, now: number): void {
    const { emulator, real, catalog, ask } = this.#target;
    if (this.#scene !== JSON.stringify(scene)) {
      this.#scene = JSON.stringify(scene);
      // A real robot dims the picture by itself.
      this.#momentAt = momentsOf(emulator.setup, real ? { ...scene, brightness: 1 } : scene);
      this.#ms = -1;
    }
    if (ms !== this.#ms || !emulator.held) {
      [this.#ms, this.#due] = [ms, now];
      emulator.held = this.#momentAt(ms);
    }
    if (!real || now < this.#due) return;
    this.#due = now + RENEW_EVERY;
    for (const command of momentCommands(emulator.emulated.board, catalog, emulator.held.colors)) {
      void ask(command, `moment ${command.zone}`);
    }
  }

  release(): void {
    const { emulator, real, catalog, ask } = this.#target;
    emulator.held = undefined;
    for (const { name } of real ? catalog.zones : []) {
      void ask({ cmd: "stop", zone: name, priority: TRIAL.moment }, `moment ${name}`);
    }
  }
}
