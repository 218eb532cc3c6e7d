/** The shows that are open, kept in the browser's storage at every key stroke. */

export interface Draft {
  /** A file name, and no two are alike. */
  readonly name: string;
  readonly text: string;
  /** Whether it has changed since it was opened or saved. */
  readonly unsaved: boolean;
}

/** One key a draft, so that two tabs never write over each other's. */
const PREFIX = "awlights.show.";
const CURRENT = "awlights.current";

export class Drafts {
  /** The names of those that the storage would not take, and which a reload would lose. */
  readonly endangered = new Set<string>();
  readonly #all = new Map<string, Draft>();
  readonly #starter: string;
  #current: string;

  /** `onForeign` is called when another tab has changed a draft. */
  constructor(starter: string, onForeign: () => void) {
    this.#starter = starter;
    this.#current = withStorage((storage) => storage.getItem(CURRENT)) ?? "";
    for (const key of withStorage(Object.keys)?.sort() ?? []) this.#load(key);
    addEventListener("storage", ({ key }) => {
      if (key !== null && this.#load(key)) onForeign();
    });
  }

  get all(): Draft[] {
    return [...this.#all.values()];
  }

  /** There always is one. */
  get current(): Draft {
    if (this.#all.size === 0) this.create();
    return this.#all.get(this.#current) ?? this.all[0];
  }

  select(name: string): void {
    this.#current = name;
    withStorage((storage) => storage.setItem(CURRENT, name));
  }

  create(): void {
    this.#add("show.json", this.#starter);
  }

  /** Opens a file beside the others: a draft of its name is never replaced. */
  open(name: string, text: string): void {
    if (this.#all.get(name)?.text === text) this.select(name);
    else this.#add(name, text);
  }

  change(changes: Partial<Omit<Draft, "name">>): void {
    this.#store({ ...this.current, ...changes });
  }

  closeCurrent(): void {
    const { name } = this.current;
    this.#all.delete(name);
    this.endangered.delete(name);
    withStorage((storage) => storage.removeItem(PREFIX + name));
  }

  #add(wanted: string, text: string): void {
    let name = wanted;
    for (let n = 2; this.#all.has(name); n++) name = wanted.replace(/(\.\w+)?$/, `-${n}$1`);
    this.#store({ name, text, unsaved: false });
    this.select(name);
  }

  #store(draft: Draft): void {
    this.#all.set(draft.name, draft);
    const kept = withStorage((storage) => {
      storage.setItem(PREFIX + draft.name, JSON.stringify(draft));
      return true;
    });
    if (kept || !draft.unsaved) this.endangered.delete(draft.name);
    else this.endangered.add(draft.name);
  }

  #load(key: string): boolean {
    if (!key.startsWith(PREFIX)) return false;
    const draft = withStorage((storage) => JSON.parse(storage.getItem(key) ?? ""));
    if (typeof draft?.text !== "string" || PREFIX + draft.name !== key) return false;
    this.#all.set(draft.name, draft);
    return true;
  }
}

/** Undefined where storage is blocked, full or damaged. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
