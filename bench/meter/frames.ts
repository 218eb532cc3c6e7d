/** What frames cost: those of a state, of a change between two, and of an effect. */
import { STATES } from "../../modules/robot/shows/states.js";
import { Device, type Meter, most, rounded, sum } from "./device.js";

export interface FrameFigures {
  frames: number;
  /** All that timers did, health checks included, for each frame. 0 without frames. */
  instructions: number;
  /** The dearest callback. */
  mostInstructions: number;
  /** The share of the time that is left to the robot's own code. */
  free: number;
}

/** In all, while the picture was steady. */
export interface Allocated {
  allocatedSlots: number;
  allocatedBytes: number;
}

export interface Held {
  slots: number;
  bufferBytes: number;
  /** Buffers, arrays and strings together. */
  chunkBytes: number;
}

/** In ms. The longest period of a built-in state, and a whole number of health checks. */
const STATE_MS = 7200;
const EFFECT_MS = 3200;
/** After a fade's end, for the frame that finds it over. */
const MARGIN_MS = 60;

/** Runs until `ms` after `startUs`. */
function watch(
  device: Device,
  meter: Meter,
  startUs: number,
  ms: number,
): FrameFigures & Allocated {
  const { us } = device;
  const before = device.tally().frames;
  // The meter's own garbage is not to be collected at the robot's cost.
  device.collect();
  const turns = device.run(ms - (us - startUs) / 1000).filter(({ cause }) => cause !== "uart");
  const frames = device.tally().frames - before;
  meter.profile?.add(turns, frames);
  return {
    frames,
    instructions: frames && Math.round(sum(turns, "instructions") / frames),
    mostInstructions: most(turns.map((turn) => turn.instructions)),
    free: rounded(1 - (sum(turns, "endUs") - sum(turns, "startUs")) / (device.us - us), 3),
    allocatedSlots: sum(turns, "slots"),
    allocatedBytes: sum(turns, "bytes"),
  };
}

/** Returns when the state began, at the earliest. */
function enter(device: Device, name: string): number {
  const turns = device.order({ cmd: "state", name });
  return turns.filter((turn) => turn.read > 0).at(-1)?.startUs ?? device.us;
}

function runTo(device: Device, startUs: number, ms: number): void {
  device.run(ms - (device.us - startUs) / 1000);
}

/** When the last step of a state has faded in, in ms. */
function settled(name: string): number {
  const { steps, fade = 0 } = STATES[name];
  return most(steps.map((step) => (step.at ?? 0) + ((step.fade as number | undefined) ?? fade)));
}

export function held(device: Device): Held {
  const { slots, bufferBytes, chunkBytes } = device.collect();
  const { empty } = device;
  return { slots: slots - empty.slots, bufferBytes, chunkBytes: chunkBytes - empty.chunkBytes };
}

/** From the end of its fade, which follows `idle`, to its end or through its longest period. */
export function measureState(meter: Meter, name: string): FrameFigures & Allocated & Held {
  const { fade = 0, length = fade + MARGIN_MS + STATE_MS } = STATES[name];
  const watchFrom = (ms: number, meter: Meter): ReturnType<typeof measureState> => {
    const device = new Device(meter);
    runTo(device, enter(device, "idle"), settled("idle") + MARGIN_MS);
    const start = enter(device, name);
    runTo(device, start, ms + MARGIN_MS);
    const memory = held(device);
    return { ...watch(device, meter, start, length - 1), ...memory };
  };
  const whole = watchFrom(fade, meter);
  if (settled(name) <= fade) return whole;
  // Starting a step allocates, so the steady frames are those after the last.
  const { allocatedSlots, allocatedBytes } = watchFrom(settled(name), { core: meter.core });
  return { ...whole, allocatedSlots, allocatedBytes };
}

/** The frames of the fade, its first included. */
export function measureFade(meter: Meter, from: string, to: string): FrameFigures & Held {
  const device = new Device(meter);
  runTo(device, enter(device, from), settled(from) + MARGIN_MS);
  const start = enter(device, to);
  const memory = held(device);
  const figures = watch(device, meter, start, STATES[to].fade ?? 0);
  const { frames, instructions, mostInstructions, free } = figures;
  return { frames, instructions, mostInstructions, free, ...memory };
}

/** With its defaults, on all zones. */
export function measureEffect(meter: Meter, effect: string): FrameFigures & Allocated {
  const device = new Device(meter, { ownEffects: effect === "wasteful" });
  device.order({ cmd: "play", zone: "all", effect });
  device.run(MARGIN_MS);
  return watch(device, meter, device.us, EFFECT_MS);
}
