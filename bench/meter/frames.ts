/** What frames cost: those of a state, of a change between two, and of an effect. */
import { STATES } from "../../modules/robot/shows/states.js";
import { Device, type DeviceOptions, type Meter } from "./device.js";
import type { Turn } from "./turn.js";
import { freeShare, most, sum } from "./figures.js";

export interface Held {
  slots: number;
  bufferBytes: number;
  /** Buffers, arrays and strings together. */
  chunkBytes: number;
}

export interface FrameFigures extends Held {
  frames: number;
  /**
   * All that timers did, health checks included, for each frame. Where frames are rarer than health
   * checks that would be more than any of them costs, so it is at most the dearest callback.
   */
  instructions: number;
  /** The dearest callback. */
  mostInstructions: number;
  /** For each frame, with the address bytes. */
  busBytes: number;
  /** The share of the time that is left to the robot's own code. */
  free: number;
  /** In all. For a state, only after its last step has faded in. */
  allocatedSlots: number;
  allocatedBytes: number;
}

/** In ms. The longest period of a built-in state, and a whole number of health checks. */
const STATE_MS = 7200;
const EFFECT_MS = 3200;
/** After a fade's end, for the frame that finds it over. */
const MARGIN_MS = 60;

export function held(device: Device): Held {
  const { slots, bufferBytes, chunkBytes } = device.collect();
  const { empty } = device;
  return { slots: slots - empty.slots, bufferBytes, chunkBytes: chunkBytes - empty.chunkBytes };
}

function runTo(device: Device, startUs: number, ms: number): Turn[] {
  return device.run(ms - (device.us - startUs) / 1000);
}

/** Runs until `ms` after `startUs`. What is held is read half way. */
function watch(device: Device, { profile }: Meter, startUs: number, ms: number): FrameFigures {
  const { us } = device;
  const before = device.tally().frames;
  // The meter's own garbage is not to be collected at the robot's cost.
  device.collect();
  const firstHalf = device.run((ms - (us - startUs) / 1000) / 2);
  const memory = held(device);
  const turns = [...firstHalf, ...runTo(device, startUs, ms)].filter((it) => it.cause !== "uart");
  const frames = device.tally().frames - before;
  const perFrame = (key: "instructions" | "busBytes"): number => frames && sum(turns, key) / frames;
  const mostInstructions = most(turns.map((turn) => turn.instructions));
  profile?.add(turns, frames || 1);
  return {
    frames,
    instructions: Math.min(Math.round(perFrame("instructions")), mostInstructions),
    mostInstructions,
    busBytes: Math.round(perFrame("busBytes")),
    free: freeShare(turns, device.us - us),
    allocatedSlots: sum(turns, "slots"),
    allocatedBytes: sum(turns, "bytes"),
    ...memory,
  };
}

/** Returns when the state began, at the earliest. */
function enter(device: Device, name: string): number {
  const turns = device.order({ cmd: "state", name });
  return turns.filter((turn) => turn.read > 0).at(-1)?.startUs ?? device.us;
}

/** When the last step of a state has faded in, in ms. */
function settled(name: string): number {
  const { steps, fade = 0 } = STATES[name];
  return most(steps.map((step) => (step.at ?? 0) + ((step.fade as number | undefined) ?? fade)));
}

/** From the end of its fade, which follows `idle`, to its end or through its longest period. */
export function measureState(meter: Meter, name: string, options?: DeviceOptions): FrameFigures {
  const { fade = 0, length = fade + MARGIN_MS + STATE_MS } = STATES[name];
  const watchFrom = (ms: number, meter: Meter): FrameFigures => {
    const device = new Device(meter, options);
    runTo(device, enter(device, "idle"), settled("idle") + MARGIN_MS);
    const start = enter(device, name);
    runTo(device, start, ms + MARGIN_MS);
    return watch(device, meter, start, length - 1);
  };
  const whole = watchFrom(fade, meter);
  if (settled(name) <= fade) return whole;
  // Starting a step allocates, so the steady frames are those after the last.
  const { allocatedSlots, allocatedBytes } = watchFrom(settled(name), { core: meter.core });
  return { ...whole, allocatedSlots, allocatedBytes };
}

/** The frames of the fade, its first included. */
export function measureFade(
  meter: Meter,
  from: string,
  to: string,
  options?: DeviceOptions,
): FrameFigures {
  const device = new Device(meter, options);
  runTo(device, enter(device, from), settled(from) + MARGIN_MS);
  return watch(device, meter, enter(device, to), STATES[to].fade ?? 0);
}

/** On the eyes of a face, and nowhere else. */
export function measureFace(
  meter: Meter,
  request: object,
  board: DeviceOptions["board"] = "face",
): FrameFigures {
  const device = new Device(meter, { board });
  device.order({ cmd: "state", name: "off" });
  device.order({ cmd: "play", zone: "eyes", priority: 1, ...request });
  device.run(MARGIN_MS);
  return watch(device, meter, device.us, EFFECT_MS);
}

/** With its defaults, on all zones. */
export function measureEffect(meter: Meter, effect: string): FrameFigures {
  const device = new Device(meter, { ownEffects: effect === "wasteful" });
  device.order({ cmd: "play", zone: "all", effect });
  device.run(MARGIN_MS);
  return watch(device, meter, device.us, EFFECT_MS);
}
