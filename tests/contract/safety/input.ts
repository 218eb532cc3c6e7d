import assert from "node:assert/strict";

/**
 * The edges of one input, and the events that were heard of them. A pulse that nobody read may go
 * unheard. But there are never more events than edges, and a level that has stayed is heard of.
 */
export class Input {
  #edges = 0;
  #events = 0;
  #settledAt;
  #level;

  /** `levels` are those whose coming is an event. */
  constructor(name, level, levels = [0, 1]) {
    this.name = name;
    this.levels = levels;
    this.#settledAt = this.#level = level;
  }

  moved(level) {
    if (level !== this.#level && this.levels.includes(level)) this.#edges++;
    this.#level = level;
  }

  heard() {
    this.#events++;
  }

  assertNoneInvented() {
    assert.ok(this.#events <= this.#edges, `${this.name} had an event that never was`);
  }

  /** The firmware has had all the time that it needs. */
  settle() {
    this.assertNoneInvented();
    const due = this.#level !== this.#settledAt && this.levels.includes(this.#level);
    assert.ok(!due || this.#events > 0, `${this.name} has lost an event`);
    this.#settledAt = this.#level;
    this.#edges = this.#events = 0;
  }
}
