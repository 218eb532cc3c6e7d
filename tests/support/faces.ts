/** Robots with two eyes, and what their LEDs show. */
import { startRobot } from "./robot.js";

/** Two eyes of single LEDs. One row makes rings. `left` and `right` add to the zones. */
export function eyesBoard(width, height, left = {}, right = {}) {
  const shape = height > 1 ? { columns: width } : { shape: "ring" };
  const zones = [
    { name: "left-eye", leds: "u0", ...shape, place: { x: -100, y: 0 }, ...left },
    { name: "right-eye", leds: "u1", ...shape, place: { x: 100, y: 0 }, ...right },
  ];
  return {
    budget: 5000,
    buses: [{ hz: 1_000_000 }],
    uart: { port: 1, receive: 16, transmit: 17 },
    chips: [0, 1].map((i) => ({ name: `u${i}`, kind: "AW20144", address: 0x20 + i })),
    leds: [0, 1].map((i) => ({ chip: `u${i}`, type: "single", count: width * height })),
    zones,
    groups: [{ name: "eyes", zones: zones.map(({ name }) => name) }],
  };
}

export function startEyes(file = eyesBoard(8, 6), options = {}) {
  const rig = startRobot(file, options);
  /** A zone's LEDs as they lie, by rows: "#" is bright, "+" dim and "." about dark. */
  const rows = (zone) => {
    const { leds, columns } = rig.board.zones[zone];
    const colors = rig.emulated.ledColors();
    const marks = leds.map((led) => ".+#"[Math.floor((colors[led] & 255) / 86)]).join("");
    return marks.match(new RegExp(`.{${columns}}`, "g"));
  };
  /** Both eyes, a little later. */
  const look = (ms = 40) => (rig.run(ms), [rows(0), rows(1)]);
  rig.run(100);
  return {
    ...rig,
    look,
    play: (request) => rig.robot.play({ zone: "eyes", ...request }),
    show: (request) => (rig.robot.play({ zone: "eyes", ...request }), look()),
  };
}

export const mirrored = (rows) => rows.map((row) => [...row].reverse().join(""));
