/** A project as the studio's page fetches it, kept up to date as its files are saved. */
import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { quote } from "../../../modules/base/names.js";
import type { ProjectNews, Save } from "../../shared/project-news.js";
import type { Setup } from "../../shared/setup.js";
import { InputError } from "../../shared/text/input-error.js";
import { folderOf, type OwnFile, ownFiles, withTexts } from "./design-files.js";
import { Refusal, saveFile } from "./save.js";
import type { Loaded } from "./watch.js";

type Put = (path: string, type: string, body: string) => void;

export class Publisher {
  readonly #put: Put;
  /** Both are absent without a project. */
  readonly #id: string | undefined;
  readonly #folder: string | undefined;
  #setup: Setup;
  #files: readonly OwnFile[] = [];
  #news: Omit<ProjectNews, "id" | "files"> = { revision: 0 };

  constructor(first: Loaded, put: Put) {
    const module = first.project && realpathSync(first.project.entry);
    this.#id = module && createHash("sha256").update(module).digest("hex").slice(0, 12);
    this.#folder = module && folderOf(module);
    this.#put = put;
    this.#setup = first.setup;
    this.publish(first);
  }

  publish(result: Loaded | InputError): void {
    if (result instanceof InputError) {
      console.error(result.message);
      this.#news = { ...this.#news, error: result.message };
    } else this.#take(result);
    this.#tell();
  }

  /** The path only picks one of the files that were published: it never reaches the disk. */
  save(save: Save): void {
    if (this.#folder === undefined || save.project !== this.#id) {
      throw new Refusal(410, "The studio no longer serves the project that this page shows.");
    }
    const file = this.#files.find(({ path }) => path === save.path);
    if (!file) {
      throw new Refusal(403, `${quote(save.path)} holds none of the project's states or shows.`);
    }
    saveFile(this.#folder, this.#setup, file, save);
    this.#tell();
  }

  #take({ setup, project }: Loaded): void {
    const { board, states, warnings, shows, state } = (this.#setup = setup);
    this.#files = project && this.#folder ? ownFiles(project, this.#folder) : [];
    this.#news = {
      revision: this.#news.revision + 1,
      places: project?.places,
      data: project && { states, warnings, shows, state },
    };
    this.#put("/board.json", "application/json", JSON.stringify(board));
    // The script begins on the first line, so that its lines keep their numbers.
    const body = `const module = {}; ${project?.bundle.code ?? ""}\nreturn module.exports?.default;`;
    this.#put("/project.js", "text/javascript", `export default (awlights) => { ${body}\n};\n`);
  }

  #tell(): void {
    const files = this.#folder ? withTexts(this.#files, this.#folder) : [];
    const news: ProjectNews = { ...this.#news, id: this.#id, files };
    this.#put("/project.json", "application/json", JSON.stringify(news));
  }
}
