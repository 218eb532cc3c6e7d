/** The files that are open, kept in the browser's storage at every change. */
import type { DefinitionKind } from "../../../modules/robot/store/definition.js";
import type { DesignFile } from "../../shared/project-news.js";
import { recall, remember, withStorage } from "../storage.js";

export interface Draft {
  /** A file name, or a path in the project. */
  readonly name: string;
  /** Its lines end in line feeds. */
  readonly text: string;
  /** Whether it has changed since it was opened or saved. */
  readonly unsaved: boolean;
  /** Whether the file's lines end as on Windows. */
  readonly crlf?: boolean;
  /** What it holds, if that is known. */
  readonly kind?: DefinitionKind;
  /** For a file of the project: the text on disk that this one began from. */
  readonly base?: string;
}

/** One key a draft, so that two tabs never write over each other's. */
const LOOSE = "awlights.show.";
const CURRENT = "awlights.current";

function contentOf(file: string): Pick<Draft, "text" | "crlf" | "unsaved"> {
  return { text: file.replace(/\r\n?/g, "\n"), crlf: file.includes("\r\n"), unsaved: false };
}

/** The text as it is saved. */
export function fileText({ text, crlf }: Draft): string {
  return crlf ? text.replaceAll("\n", "\r\n") : text;
}

export class Drafts {
  /** Those that the storage would not take, and which a reload would lose. */
  readonly endangered = new Set<string>();
  /** By their keys in the storage. */
  readonly #all = new Map<string, Draft>();
  readonly #starter: string;
  #current = withStorage((storage) => storage.getItem(CURRENT)) ?? "";
  #project = "";
  #files: readonly DesignFile[] = [];

  /** `onForeign` is called when another tab has changed a draft. */
  constructor(starter: string, onForeign: () => void) {
    this.#starter = starter;
    this.#loadAll(LOOSE);
    addEventListener("storage", ({ key }) => {
      if (key === null || ![LOOSE, this.#prefix].some((it) => key.startsWith(it))) return;
      if (this.#load(key)) onForeign();
    });
  }

  /** Each with its key. */
  get all(): [string, Draft][] {
    return [...this.#all];
  }

  /** There always is one: by default, the project's first file. */
  get key(): string {
    if (this.#all.size === 0) this.add("show.json", this.#starter);
    const wanted = [this.#current, LOOSE + this.#current, this.#prefix + this.#files[0]?.path];
    return wanted.find((key) => this.#all.has(key)) ?? this.all[0][0];
  }

  get current(): Draft {
    const { key } = this;
    return this.#all.get(key) as Draft;
  }

  /** The project's file behind the current draft, as it is on disk. */
  get file(): (DesignFile & { project: string }) | undefined {
    const file = this.#files.find(({ path }) => this.#prefix + path === this.key);
    return file && { ...file, project: this.#project };
  }

  select(key: string): void {
    this.#current = key;
    withStorage((storage) => storage.setItem(CURRENT, key));
  }

  /** Opens a file beside the others: a draft of its name is never replaced. */
  open(name: string, file: string): void {
    if (this.#all.get(LOOSE + name)?.text === contentOf(file).text) this.select(LOOSE + name);
    else this.add(name, file);
  }

  add(name: string, file: string, kind?: DefinitionKind): void {
    this.select(this.setAside({ name, ...contentOf(file), kind }));
  }

  /** Keeps a draft under a name of its own, outside the project. Gives its key. */
  setAside(draft: Draft): string {
    const wanted = draft.name.replace(/.*\//, "");
    let name = wanted;
    for (let n = 2; this.#all.has(LOOSE + name); n++) name = wanted.replace(/(\.\w+)?$/, `-${n}$1`);
    const { text } = contentOf(draft.text);
    this.#store(LOOSE + name, { ...draft, name, text, base: undefined });
    return LOOSE + name;
  }

  change(changes: Partial<Omit<Draft, "name">>, key = this.key): void {
    const draft = { ...(this.#all.get(key) as Draft), ...changes };
    const unsaved =
      draft.base === undefined ? draft.unsaved : draft.text !== contentOf(draft.base).text;
    this.#store(key, { ...draft, unsaved });
  }

  /** Notes that a file of the project now holds this. Its draft may have changed since. */
  saved(key: string, text: string): void {
    this.#files = this.#files.map((it) => (this.#prefix + it.path === key ? { ...it, text } : it));
    this.change({ base: text }, key);
  }

  /** A file of the project stays open, and goes back to what is on disk. */
  closeCurrent(): void {
    const { key, file } = this;
    if (file) this.#adopt(file);
    else this.#drop(key);
  }

  /** Takes the project's files as they are on disk now. Unsaved work is never replaced. */
  follow(project: string, files: readonly DesignFile[]): void {
    const first = this.#project === "";
    [this.#project, this.#files] = [project, files];
    if (first) this.#loadAll(this.#prefix);
    for (const file of files) {
      const draft = this.#all.get(this.#prefix + file.path);
      if (!draft?.unsaved || draft.text === contentOf(file.text).text) this.#adopt(file);
    }
    for (const [key, draft] of this.all) {
      if (draft.base === undefined || files.some(({ path }) => path === draft.name)) continue;
      if (draft.unsaved) this.setAside(draft);
      this.#drop(key);
    }
  }

  /** Two projects may be served at one address, one after the other. */
  get #prefix(): string {
    return `awlights.project.${this.#project}.`;
  }

  #adopt({ path, text, kind }: DesignFile): void {
    this.#store(this.#prefix + path, { name: path, ...contentOf(text), kind, base: text });
  }

  #drop(key: string): void {
    this.#all.delete(key);
    this.endangered.delete(key);
    remember(key, undefined);
  }

  #store(key: string, draft: Draft): void {
    this.#all.set(key, draft);
    const onDisk = draft.base !== undefined && !draft.unsaved;
    if (remember(key, onDisk ? undefined : draft) || !draft.unsaved) this.endangered.delete(key);
    else this.endangered.add(key);
  }

  #loadAll(prefix: string): void {
    for (const key of withStorage(Object.keys)?.sort() ?? []) {
      if (key.startsWith(prefix)) this.#load(key);
    }
  }

  #load(key: string): boolean {
    const draft = recall(key) as Draft | undefined;
    if (typeof draft?.text !== "string" || !key.endsWith(`.${draft.name}`)) return false;
    const { text, crlf } = contentOf(draft.text);
    this.#all.set(key, { crlf, ...draft, text });
    return true;
  }
}
