/** The one firmware entry, the same on every host: a host and a board make a robot and its control. */
import { checkCallback } from "./modules/base/check.js";
import { Control } from "./modules/control/control.js";
import { Robot, type RobotOptions } from "./modules/robot/robot.js";

export interface MainOptions extends RobotOptions {
  /** The state to start in. Without one, the robot starts dark. */
  readonly state?: string;
}

export interface Firmware {
  readonly robot: Robot;
  close(): void;
}

export function main(options: MainOptions): Firmware {
  const { state, onEvent, ...robotOptions } = options;
  checkCallback("onEvent", onEvent);
  const robot = new Robot(robotOptions);
  const { Serial } = options.host;
  const { uart } = options.board;
  let control: Control | undefined;
  const close = (): void => {
    robot.close();
    control?.close();
  };
  try {
    if (Serial && uart) control = new Control(robot, Serial, uart);
    robot.onEvent = (event) => {
      control?.send(event);
      onEvent?.(event);
    };
    if (state !== undefined) robot.state(state);
  } catch (error) {
    close();
    throw error;
  }
  return { robot, close };
}
