import { messageOf } from "../../base/check.js";
import type { KeyValue, KeyValueDomain } from "../../base/io.js";
import { NewerFormat, pack, unpack } from "./record.js";

const DOMAIN = "awlights";
/** One key for everything: the ESP32 replaces one value whole or not at all, but no two. */
const KEY = "saved";

/** "none" is a host without storage. "damaged" and "newer" data is left alone. */
export type StorageState = "none" | "empty" | "ok" | "damaged" | "newer";

/** The one text that the robot keeps in the host's storage. */
export class Vault {
  state: StorageState;
  private readonly storage: KeyValue | undefined;
  private readonly attend: () => void;

  constructor(storage: KeyValue | undefined, attend: () => void) {
    this.storage = storage;
    this.attend = attend;
    this.state = storage ? "empty" : "none";
  }

  /** Gives `take` what was saved, if anything. Returns what is wrong if either of them fails. */
  load(take: (text: string) => void): string | undefined {
    try {
      const text = this.storage && this.read();
      if (text === undefined) return undefined;
      take(text);
      this.state = "ok";
      return undefined;
    } catch (error) {
      this.state = error instanceof NewerFormat ? "newer" : "damaged";
      return `${this.trouble} and is not used: ${messageOf(error)}`;
    }
  }

  /** Returns whether it had to write. */
  keep(text: string, overwrite: boolean): boolean {
    const { state } = this;
    if (state === "none") throw new RangeError("this host has no storage, so nothing can be saved");
    if (!overwrite && (state === "damaged" || state === "newer")) {
      throw new RangeError(`${this.trouble}; to replace it, save with "overwrite": true`);
    }
    if (state === "ok" && this.holds(text)) return false;
    const bytes = pack(text, this.attend);
    try {
      this.use((domain) => domain.write(KEY, bytes));
    } catch (error) {
      throw new Error(`the storage refused ${bytes.length} bytes: ${messageOf(error)}`, {
        cause: error,
      });
    }
    this.state = "ok";
    return true;
  }

  private get trouble(): string {
    return `the saved data is ${this.state === "newer" ? "of a later firmware" : "damaged"}`;
  }

  private holds(text: string): boolean {
    try {
      return this.read() === text;
    } catch {
      // It was read whole at the start, so writing it again loses nothing.
      return false;
    }
  }

  private read(): string | undefined {
    const buffer = this.use((domain) => domain.read(KEY));
    return buffer && unpack(new Uint8Array(buffer), this.attend);
  }

  private use<T>(action: (domain: KeyValueDomain) => T): T {
    const domain = (this.storage as KeyValue).open({ path: DOMAIN });
    try {
      return action(domain);
    } finally {
      domain.close();
    }
  }
}
