import { startRobot } from "../support/robot.js";

export function solid(color, more = {}) {
  return { version: 1, steps: [{ zone: "all", effect: "solid", color }], ...more };
}

/** The colour of the first LED, after `ms`. */
export function shown(rig, ms = 1000) {
  rig.run(ms);
  const lit = rig.led(0).map((current) => Number(current > 0));
  return { "100": "red", "010": "lime", "001": "blue", "000": "dark" }[lit.join("")] ?? "mixed";
}

export function restart({ machine, board }, options = {}, file = board) {
  const rig = startRobot(file, { emulator: { flash: machine.flash }, ...options });
  rig.run(1);
  return rig;
}

export function errorsOf({ events }) {
  return events.filter(({ event }) => event === "error").map(({ error }) => error);
}

/** Sends a command over the UART, and returns its reply. */
export function ask({ machine }, command) {
  let reply;
  machine.uart.onLine = (line) => (reply = line.includes('"ok":') ? JSON.parse(line) : reply);
  machine.uart.send(`${JSON.stringify(command)}\n`);
  for (let tries = 0; tries < 300 && !reply; tries++) machine.run(10);
  return reply;
}
