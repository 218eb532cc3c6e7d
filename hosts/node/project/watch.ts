/** A project that is loaded again whenever one of its files is saved. */
import { unwatchFile, watchFile } from "node:fs";
import type { Setup } from "../../shared/setup.js";
import { InputError } from "../../shared/text/input-error.js";
import { loadSetup, type SetupOptions } from "../setup.js";
import type { BoardOptions } from "../files/index.js";
import { type LoadedProject, loadProject } from "./load.js";

/** In ms. Polling also follows an editor that saves by renaming another file over ours. */
const INTERVAL = 200;

export interface Loaded {
  readonly setup: Setup;
  readonly project: LoadedProject | undefined;
}

export class ProjectWatch {
  /** Gets each later load, or its mistakes. */
  onChange: ((result: Loaded | InputError) => void) | undefined;
  readonly #options: SetupOptions;
  readonly #files = new Set<string>();
  #queue = Promise.resolve();

  constructor(options: SetupOptions) {
    this.#options = options;
  }

  /** Watches all that it reads. Without a project, that is nothing. */
  async load(boardOptions?: BoardOptions): Promise<Loaded> {
    const project = await loadProject(this.#options.project, (path) => this.#watch(path));
    const { board, states, show = [] } = this.#options;
    for (const path of [board, states, ...show]) if (project && path) this.#watch(path);
    return { project, setup: loadSetup(this.#options, boardOptions, project) };
  }

  close(): void {
    this.onChange = undefined;
    for (const path of this.#files) unwatchFile(path, this.#reload);
  }

  #watch(path: string): void {
    if (this.#files.has(path)) return;
    this.#files.add(path);
    watchFile(path, { interval: INTERVAL, persistent: false }, this.#reload);
  }

  /** In turn, so that an older load never ends after a newer one. */
  readonly #reload = (): void => {
    this.#queue = this.#queue.then(async () => {
      const result = await this.load().catch((error: unknown) => {
        if (error instanceof InputError) return error;
        throw error;
      });
      this.onChange?.(result);
    });
  };
}
