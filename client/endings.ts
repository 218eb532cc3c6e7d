import type { Command, Message, PlayEnding } from "./protocol.js";

/** In ms: how long after its `duration` a play's end counts as missed. */
const GRACE = 3000;
const ENDS = ["play", "show", "selftest"];

interface Wait {
  id?: number;
  /** The command as it is replayed after a restart, for a play that lasts. */
  lasting?: Command;
  reason?: PlayEnding;
  timer?: ReturnType<typeof setTimeout>;
  resolve(reason: PlayEnding): void;
}

export interface Ending {
  readonly done: Promise<PlayEnding>;
  /** Each time that the command goes out: its end may come before its reply is known. */
  readonly sentAs: (id: number) => void;
  confirm(lasting: Command | undefined): void;
  /** The command has failed. Returns whether it has gone out. */
  cancel(): boolean;
}

/** Pairs `done` events with the plays, shows and self-tests that wait for them. */
export class Endings {
  readonly #waits = new Set<Wait>();
  readonly #onGone: (lasting: Command) => void;

  /** `onGone` hears of each lasting play that has left all its zones. */
  constructor(onGone: (lasting: Command) => void) {
    this.#onGone = onGone;
  }

  expect({ cmd, duration, dwell }: Command): Ending {
    let wait!: Wait;
    const done = new Promise<PlayEnding>((resolve) => (wait = { resolve }));
    if (ENDS.includes(cmd) && dwell !== 0) this.#waits.add(wait);
    else wait.resolve("done");
    return {
      done,
      sentAs: (id) => void (wait.id = id),
      confirm: (lasting) => {
        wait.lasting = lasting;
        if (wait.reason) return this.#end(wait, wait.reason);
        if (!this.#waits.has(wait) || typeof duration !== "number" || duration > 2e9) return;
        wait.timer = setTimeout(() => this.#end(wait, "lost"), duration + GRACE);
      },
      cancel: () => {
        this.#end(wait, "lost");
        return wait.id !== undefined;
      },
    };
  }

  hear({ id, reason }: Message): void {
    const wait = [...this.#waits].find((it) => it.id === id);
    if (wait && id !== undefined) this.#end(wait, reason as PlayEnding);
  }

  /** A lasting play has been sent again, with this id. */
  renew(lasting: Command, id: number): void {
    for (const wait of this.#waits) if (wait.lasting === lasting) wait.id = id;
  }

  loseAll(butLasting = false): void {
    for (const wait of this.#waits) if (!butLasting || !wait.lasting) this.#end(wait, "lost");
  }

  #end(wait: Wait, reason: PlayEnding): void {
    wait.reason = reason;
    clearTimeout(wait.timer);
    this.#waits.delete(wait);
    wait.resolve(reason);
    // One that is done and still lasts is being held.
    if (wait.lasting && reason !== "done" && reason !== "lost") this.#onGone(wait.lasting);
  }
}
