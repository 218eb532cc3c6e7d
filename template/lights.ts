import { BLACK, defineEffect, defineProject } from "awlights";
import board from "./board.json" with { type: "json" };
import states from "./states.json" with { type: "json" };

const beacon = defineEffect({
  name: "beacon",
  description: "Two lights that circle, opposite each other.",
  options: {
    color: { kind: "color", default: "orange", description: "The lights' colour." },
    period: {
      kind: "number",
      default: 1200,
      min: 100,
      max: 60000,
      description: "One turn, in ms.",
    },
  },
  draw({ pixels, count }, time, { color, period }) {
    const first = Math.floor(((time % period) / period) * count);
    pixels.fill(BLACK);
    pixels[first] = color;
    pixels[(first + (count >> 1)) % count] = color;
  },
});

export default defineProject({
  board,
  effects: [beacon],
  states,
  state: "searching",

  onEvent(event, robot) {
    if (event.event === "button" && event.pressed) {
      robot.play({ zone: "all", effect: "beacon", color: "lime", priority: 50, duration: 1000 });
    }
  },
});
