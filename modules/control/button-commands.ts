import type { Button, ButtonCommand } from "../base/board.js";
import { checkName, messageOf } from "../base/check.js";
import { copyOf } from "../base/copy.js";
import { quote } from "../base/names.js";
import type { RobotEvent } from "../robot/events.js";
import type { Robot } from "../robot/robot.js";
import { COMMANDS } from "./commands.js";

export function commandsOf({ onPress, onRelease, onLongPress }: Button): ButtonCommand[] {
  return [onPress, onRelease, onLongPress].filter((command) => command !== undefined);
}

function nobodyWaits(): void {}

/** Runs the commands that a board gives its buttons. One that is refused becomes an event. */
export class ButtonCommands {
  private readonly robot: Robot;
  private readonly buttons: readonly Button[];
  /** For each button that is down: whether its press is still a short one. */
  private readonly short: (boolean | undefined)[] = [];

  /** Reports the names that this robot lacks. They stop no start, since `define` may add them. */
  constructor(robot: Robot, buttons: readonly Button[]) {
    this.robot = robot;
    this.buttons = buttons;
    const { effects, states, warnings, shows } = robot.list();
    for (const button of buttons) {
      for (const { cmd, name, effect } of commandsOf(button)) {
        this.attempt(button, () => {
          if (cmd === "play") checkName("effect", effect, effects);
          else if (cmd === "state") checkName("state", name, states);
          else if (cmd === "show") checkName("show", name, shows);
          else if (name !== undefined) checkName("warning", name, warnings);
        });
      }
    }
  }

  hear(event: RobotEvent): void {
    if (event.event !== "button" && event.event !== "long-press") return;
    const index = this.buttons.findIndex(({ name }) => name === event.name);
    const button = this.buttons[index];
    const { onPress, onRelease, onLongPress } = button;
    const wasShort = this.short[index];
    if (event.event === "long-press") {
      this.short[index] = false;
      this.run(button, onLongPress);
    } else if (event.pressed) {
      this.short[index] = true;
      // With a command for a long press, only the release tells which of the two this is.
      if (!onLongPress) this.run(button, onPress);
    } else if (wasShort !== undefined) {
      this.short[index] = undefined;
      if (onLongPress && wasShort) this.run(button, onPress);
      this.run(button, onRelease);
    }
  }

  private run(button: Button, command: ButtonCommand | undefined): void {
    if (!command) return;
    const { cmd, ...fields } = copyOf(command);
    this.attempt(button, () => COMMANDS[cmd].run(this.robot, fields, nobodyWaits));
  }

  private attempt({ name }: Button, action: () => void): void {
    try {
      action();
    } catch (error) {
      this.robot.emit({ event: "error", error: `button ${quote(name)}: ${messageOf(error)}` });
    }
  }
}
