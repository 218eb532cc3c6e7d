import { a2, startRobot } from "./robot.js";

/** A robot that has said `ready`, and a peer on its UART. Takes what `startRobot` takes. */
export function connect(file = a2(), options = {}) {
  const rig = startRobot(file, options);
  const { uart } = rig.machine;
  const heard = [];
  uart.onLine = (line) => heard.push(JSON.parse(line));
  while (heard.length === 0) rig.run(1);
  const ready = heard.shift();
  /** Sends a command or a line. Returns all that comes back until `ms` after the robot has read it. */
  const say = (it, ms = 200) => {
    uart.send(`${typeof it === "string" ? it : JSON.stringify(it)}\n`);
    while (uart.unread > 0) rig.run(0.25);
    rig.run(ms);
    return heard.splice(0);
  };
  return { ...rig, ready, say, heard };
}
