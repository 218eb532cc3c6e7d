/** What a robot has been told that is meant to last, so that it can be told again after a restart. */
import type { Command } from "./protocol.js";

/** The built-in states that go back to the mood before. */
const PASSING = ["success", "error"];

export interface Setting {
  readonly key: string;
  readonly command: Command;
  /** In `Date.now()`, for a warning with a duration. */
  readonly until?: number;
}

function keyOf(...parts: unknown[]): string {
  return parts.join(" ").toLowerCase();
}

/** For a command that only the newest of its kind matters of: what it is about. */
export function targetOf(command: Command): string | undefined {
  const { cmd, zone, priority, index, keep } = command;
  if (cmd === "brightness") return keyOf(cmd, zone);
  if (cmd === "pixel") return keyOf(cmd, zone, priority, index);
  if (cmd === "play" && keep === true) return keyOf(cmd, zone, priority ?? 0);
  if (cmd !== "update") return undefined;
  const keys = Object.keys(command).filter((key) => key !== "fade" && command[key] !== undefined);
  return keyOf(cmd, zone, priority, keys.sort());
}

/** Whether running a command in a robot that has just restarted shows nothing a second time. */
export function isLasting({ cmd, name, duration, repeat, hold }: Command): boolean {
  if (cmd === "play") return hold === true || (duration === undefined && repeat === undefined);
  if (cmd === "state") return duration === undefined && !PASSING.includes(keyOf(name));
  return cmd !== "show" && cmd !== "selftest";
}

/** The commands in their order. Each takes the place of the last that was about the same. */
export class Settings {
  #all: Setting[] = [];

  /** Those to send, without their fades. A warning gets what is left of its duration. */
  *replay(): Generator<Command> {
    for (const { command, until } of this.#all.slice()) {
      const duration = until && until - Date.now();
      if (duration === undefined) yield command;
      else if (duration >= 1) yield { ...command, duration };
    }
  }

  /** The robot has obeyed this command. Returns it as it will be replayed, if it will be. */
  note(given: Command): Command | undefined {
    const command: Command = { ...given, fade: undefined };
    const { cmd, name, zone, priority, duration } = command;
    if (cmd === "play") {
      const key = keyOf("layer", zone, priority ?? 0);
      if (isLasting(command)) return this.#put({ key, command });
      // It takes the place of what lasted there, also of a part of a group's play.
      this.#put({ key, command: { cmd: "stop", zone, priority: priority ?? 0 } });
    } else if (cmd === "stop") this.#put({ key: keyOf("stop", zone, priority), command });
    else if (cmd === "state" && isLasting(command)) this.#put({ key: cmd, command });
    else if (cmd === "warn") {
      const key = keyOf(cmd, name);
      const urgent = command.urgent ?? this.#all.find((it) => it.key === key)?.command.urgent;
      const until = duration === undefined ? undefined : Date.now() + (duration as number);
      this.#put({ key, command: { ...command, urgent }, until });
    } else if (cmd === "clear")
      this.#all = this.#all.filter((it) => it.key !== keyOf("warn", name));
    else if (cmd === "sleep" || cmd === "wake") this.#put({ key: "sleep", command });
    else if (cmd === "watchdog") this.#put({ key: cmd, command });
    else if (targetOf(command)) this.#put({ key: targetOf(command) as string, command });
    return undefined;
  }

  /** A play that `note` has returned has left all its zones. */
  forget(command: Command): void {
    this.#all = this.#all.filter((it) => it.command !== command);
  }

  /** A state has run out, and led to this one. */
  moodBecame(name: string | null): void {
    const mood = this.#all.find(({ key }) => key === "state");
    if (!mood || keyOf(mood.command.name) === keyOf(name)) return;
    if (name === null) this.forget(mood.command);
    else this.note({ cmd: "state", name });
  }

  #put(setting: Setting): Command {
    const { key, command } = setting;
    const before = this.#all.find((it) => it.key === key);
    // The same mood again keeps its updates, which must still follow it.
    if (key === "state" && keyOf(before?.command.name) === keyOf(command.name)) return command;
    this.#all = [...this.#all.filter((it) => it !== before), setting];
    // A stop matters only after something that it may stop.
    const first = this.#all.findIndex((it) => ["play", "pixel"].includes(it.command.cmd));
    this.#all = this.#all.filter((it, i) => it.command.cmd !== "stop" || (first >= 0 && i > first));
    return command;
  }
}
