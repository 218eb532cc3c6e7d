/** Works out any moment of a design, on an emulated robot of its own. */
import type { Show } from "../../../modules/robot/shows/show.js";
import { type DefinitionKind, shelfOf } from "../../../modules/robot/store/definition.js";
import { Rig } from "../../shared/rig.js";
import type { Setup } from "../../shared/setup.js";
import type { Moment } from "../link/emulator.js";

/** Not the design's own name, which may be the mood's too. */
const NAME = "(this design)";
/** In ms. All before this is slept through: the power limit remembers no longer. */
const RUN_UP = 9000;
/** In ms: until the frame of a moment has reached the chips. */
const SETTLE = 15;

export interface Scene {
  readonly kind: DefinitionKind;
  readonly name: string;
  readonly show: Show;
  /** What a show or a warning lies over. */
  readonly mood: string | null;
  readonly brightness: number;
}

function begin(setup: Setup, { kind, show, mood, brightness }: Scene): Rig {
  const { board, drivers, effects, states } = setup;
  const shelf = shelfOf(kind);
  const shows = { ...(kind === "state" && states), [NAME]: { ...show, next: undefined } };
  const rig = new Rig({ board, drivers, effects, states, [shelf]: shows });
  const { robot } = rig;
  robot.brightness = brightness;
  if (kind !== "state" && mood !== null && robot.list().states.includes(mood)) {
    robot.state(mood, { fade: 0 });
  }
  if (kind === "show") robot.show(NAME);
  else if (kind === "state") robot.state(NAME);
  else robot.warn(NAME);
  return rig;
}

/** Time runs one way, so going back starts a new robot. */
export function momentsOf(setup: Setup, scene: Scene): (ms: number) => Moment {
  let rig: Rig | undefined;
  let start = 0;
  let last = 0;
  return (ms) => {
    if (!rig || ms < last) {
      rig = begin(setup, scene);
      [start, last] = [rig.ms, 0];
    }
    if (ms - last > RUN_UP) {
      rig.robot.sleep({ fade: 0 });
      rig.runUntil(start + ms - RUN_UP);
      rig.robot.wake({ fade: 0 });
    }
    last = ms;
    rig.runUntil(start + ms + SETTLE);
    const caption = `${scene.name} at ${(ms / 1000).toFixed(2)} s`;
    return { caption, colors: rig.emulated.ledColors(), current: rig.emulated.totalCurrent() };
  };
}
