/** The one firmware entry, the same on every host: a host and a board make a robot and its control. */
import { checkCallback, checkText } from "./modules/base/check.js";
import { VERSION } from "./modules/base/version.js";
import { attentiveHost } from "./modules/control/attentive-host.js";
import { Control } from "./modules/control/control.js";
import { Watchdog } from "./modules/control/watchdog.js";
import { Robot, type RobotOptions } from "./modules/robot/robot.js";

export interface MainOptions extends RobotOptions {
  /** The state to start in. Without one, the robot starts dark. */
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
  // The robot says what is wrong with a host or board that is missing.
  const uart = host?.Serial && board?.uart;
  let control: Control | undefined;
  if (uart) robotOptions.host = attentiveHost(host, () => control?.attend());
  const robot = new Robot(robotOptions);
  const watchdog = new Watchdog(robot, host.Timer);
  const close = (): void => {
    watchdog.close();
    robot.close();
    control?.close();
  };
  try {
    if (uart) control = new Control(robot, watchdog, host, uart);
    robot.onEvent = (event) => {
      control?.outbox.send(event);
      onEvent?.(event);
    };
    if (state !== undefined) robot.state(state);
    if (board.watchdog) watchdog.arm(board.watchdog.timeout, board.watchdog.warn);
    control?.outbox.send({ event: "ready", version: VERSION, board: board.name, crash });
  } catch (error) {
    close();
    throw error;
  }
  return { robot, close };
}
