/** The built-in warnings. Each has a zone of its own, so that several can be read at once. */
import { freeze } from "../../base/freeze.js";
import type { Shows } from "./show.js";

// prettier-ignore
export const WARNINGS: Shows = freeze({
  offline: {
    version: 1,
    description: "Yellow dots step round the eyes, over the mood.",
    priority: 880,
    fade: 200,
    fallback: { eyes: "all" },
    steps: [{ zone: "eyes", effect: "chase", color: "#ffd000", background: "transparent", spacing: 6, period: 1500 }],
  },
  "low-battery": {
    version: 1,
    description: "The chest glows amber and flashes every two seconds.",
    priority: 900,
    fade: 200,
    fallback: { chest: "all" },
    steps: [{ zone: "chest", effect: "blink", color: "#ff8000", background: "#502400", period: 2000, duty: 0.25 }],
  },
  overheat: {
    version: 1,
    description: "Red and orange run along the base.",
    priority: 920,
    fade: 200,
    fallback: { base: "all" },
    steps: [{ zone: "base", effect: "wave", color: "#ff9000", background: "#c00000", period: 700, cycles: 2 }],
  },
  "emergency-stop": {
    version: 1,
    description: "Everything flashes red.",
    priority: 940,
    steps: [{ zone: "all", effect: "blink", color: "red", background: "#500000", period: 800 }],
  },
});
