const DEPTH = 200;

/** The earlier and the undone texts of one show. */
export class History {
  readonly past: string[] = [];
  readonly future: string[] = [];
  #typing = false;

  /** Call it before a change. A run of key strokes is one change. */
  record(text: string, typing: boolean): void {
    if (!typing || !this.#typing) this.past.push(text);
    if (this.past.length > DEPTH) this.past.shift();
    this.#typing = typing;
    this.future.length = 0;
  }

  undo(text: string): string {
    return this.#travel(text, this.past, this.future);
  }

  redo(text: string): string {
    return this.#travel(text, this.future, this.past);
  }

  #travel(text: string, from: string[], to: string[]): string {
    this.#typing = false;
    if (from.length > 0) to.push(text);
    return from.pop() ?? text;
  }
}
