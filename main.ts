/** The one firmware entry, the same on every host: a host and a board make a robot and its control. */
import { checkCallback, checkText } from "./modules/base/check.js";
import { VERSION } from "./modules/base/version.js";
import { attentiveHost } from "./modules/control/attentive-host.js";
import { ButtonCommands, commandsOf } from "./modules/control/button-commands.js";
import { Control } from "./modules/control/control.js";
import { Watchdog } from "./modules/control/watchdog.js";
import { Robot, type RobotOptions } from "./modules/robot/robot.js";

export interface MainOptions extends RobotOptions {
  /** The state to start in, unless one is saved. Without either, the robot starts dark. */
  readonly state?: string;
  /** Why the run before this one ended, for the `ready` event. */
  readonly crash?: string;
}

export interface Firmware {
  readonly robot: Robot;
  close(): void;
}

export function main(options: MainOptions): Firmware {
  const { state, crash, onEvent, ...robotOptions } = options;
  const { host, board } = options;
  checkCallback("onEvent", onEvent);
  if (crash !== undefined) checkText("crash", crash);
  // The robot says what is wrong with a host that is missing, or a board that is not resolved.
  const uart = host?.Serial && board?.strips && board.uart;
  const control = uart ? new Control(host, uart) : undefined;
  if (control) robotOptions.host = attentiveHost(host, control.attend);
  let robot: Robot | undefined;
  let watchdog: Watchdog | undefined;
  const close = (): void => {
    watchdog?.close();
    robot?.close();
    control?.close();
  };
  try {
    robot = new Robot(robotOptions);
    watchdog = new Watchdog(robot, host.Timer);
    control?.start(robot, watchdog);
    const commanding = board.buttons.some((button) => commandsOf(button).length > 0);
    const buttons = commanding ? new ButtonCommands(robot, board.buttons) : undefined;
    robot.onEvent = (event) => {
      control?.outbox.send(event);
      buttons?.hear(event);
      onEvent?.(event);
    };
    if (state !== undefined) robot.startIn(state);
    if (board.watchdog) watchdog.arm(board.watchdog.timeout, board.watchdog.warn);
    control?.outbox.send({ event: "ready", version: VERSION, board: board.name, crash });
  } catch (error) {
    close();
    throw error;
  }
  return { robot, close };
}
