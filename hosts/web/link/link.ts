/** A robot's UART, a line at a time. The controls reach a robot through nothing else. */
export interface Link {
  /** Each line from the robot, without its end. */
  onLine: ((line: string) => void) | undefined;
  /** How long a reply may take, in ms. Without it, a reply is sure to come. */
  readonly patience?: number;
  send(line: string): void;
}

/** A command of the control protocol, without an id. */
export interface Command {
  readonly cmd: string;
  readonly [field: string]: unknown;
}
