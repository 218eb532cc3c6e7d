/** The robot at work, with the processor's time on the clock. All times here are estimates. */
import { Device, type DeviceOptions, type Meter } from "./device.js";
import type { Turn } from "./turn.js";
import { freeShare, most, rounded, sum } from "./figures.js";
import { type Held, held } from "./frames.js";

export interface LiveFigures extends Held {
  frameRate: number;
  lateFrames: number;
  /** From one frame's start to the next one's, in ms. */
  shortestGapMs: number;
  longestGapMs: number;
  /** Commands sent, and those that were answered with `ok`. */
  sent: number;
  done: number;
  /** From a line's last byte to the last of its reply. */
  meanReplyMs: number;
  longestReplyMs: number;
  lostBytes: number;
  /** How late a timer of the robot's own code is called, at worst. */
  timerLateMs: number;
  /** The share of the time that is left to the robot's own code. */
  free: number;
  /** What the `status` command says of frames afterwards. */
  status: Record<string, unknown>;
}

export interface LiveScene extends DeviceOptions {
  readonly about: string;
  readonly setUp: readonly object[];
  /** A function of app.ts. */
  readonly app?: string;
  /** How long it goes on after the peer has begun to send its last line, or without any. */
  readonly ms: number;
  /** Each with the ms that the peer lets pass before it, from the start of the line before. */
  readonly lines?: readonly (readonly [number, object])[];
  /** Whether those ms count from the reply to the line before. */
  readonly waits?: boolean;
}

const SETTLING_MS = 1000;
/** How long the peer waits for a reply. */
const PATIENCE_MS = 1500;
/** Of the robot's own timer. No multiple of a frame's, so that it comes at every phase. */
const TIMER_MS = 47;

/**
 * The ms between frames. Those are the callbacks of the timer that sends most on the bus, but for
 * the cheapest, in which it only finds that it has come early.
 */
function frameGaps(turns: readonly Turn[], frames: number): number[] {
  const sources = [...new Set(turns.map(({ source }) => source))];
  const [own = []] = sources
    .map((source) => turns.filter((turn) => turn.source === source))
    .sort((a, b) => sum(b, "busBytes") - sum(a, "busBytes"));
  const dearest = own.sort((a, b) => b.instructions - a.instructions).slice(0, frames);
  const starts = dearest.map(({ startUs }) => startUs).sort((a, b) => a - b);
  return starts.slice(1).map((start, i) => (start - starts[i]) / 1000);
}

/** Sets a timer as the robot's own code would. The list fills with how late each call is. */
function ownTimer({ machine }: Device): number[] {
  const lateness: number[] = [];
  const start = machine.Time.ticks;
  const due = (): number => start + TIMER_MS * (lateness.length + 1);
  machine.Timer.set(() => lateness.push(machine.us / 1000 - due()), TIMER_MS, TIMER_MS);
  return lateness;
}

/** The ms that each command took which was carried out. `arrivals` are in the order of the ids. */
function replyTimes({ uart }: Device, arrivals: readonly number[]): number[] {
  return uart.lines.flatMap(({ text, us }) => {
    const { id, ok } = JSON.parse(text);
    return ok && id in arrivals ? [(us - arrivals[id]) / 1000] : [];
  });
}

function frameStatus(device: Device): Record<string, unknown> {
  // A line of which the end was lost would spoil this one.
  device.uart.send("\n", device.us);
  device.run(PATIENCE_MS);
  const fields = Object.entries(device.ask({ cmd: "status" }).reply);
  return Object.fromEntries(fields.filter(([key]) => /frame|slow/i.test(key)));
}

/** Plays the peer. Returns the callbacks that were made, and when each line's last byte came. */
function converse(device: Device, scene: LiveScene): { turns: Turn[]; arrivals: number[] } {
  const { uart } = device;
  const turns: Turn[] = [];
  const arrivals: number[] = [];
  let us = device.us;
  for (const [ms, command] of scene.lines ?? []) {
    us += 1000 * ms;
    const first = uart.lines.length;
    arrivals.push(uart.send(`${JSON.stringify({ id: arrivals.length, ...command })}\n`, us));
    if (!scene.waits) continue;
    turns.push(...device.run(ms + PATIENCE_MS, () => device.replyFrom(first) !== undefined));
    us = device.replyFrom(first)?.us ?? device.us;
  }
  turns.push(...device.run((us - device.us) / 1000 + scene.ms));
  return { turns, arrivals };
}

export function measureLive(meter: Meter, scene: LiveScene): LiveFigures {
  const device = new Device(meter, scene);
  for (const command of scene.setUp) device.order(command);
  if (scene.app) device.callApp(scene.app);
  device.run(SETTLING_MS);
  const before = device.tally();
  const { us, uart } = device;
  const lateness = ownTimer(device);
  const { turns, arrivals } = converse(device, scene);
  const elapsedUs = device.us - us;
  const timerLateMs = rounded(most(lateness));
  const after = device.tally();
  const frames = after.frames - before.frames;
  const memory = held(device);
  meter.profile?.add(turns, frames);
  const status = frameStatus(device);
  const replies = replyTimes(device, arrivals);
  const gaps = frameGaps(turns, frames);
  return {
    frameRate: rounded((frames * 1e6) / elapsedUs),
    lateFrames: after.lateFrames - before.lateFrames,
    shortestGapMs: rounded(Math.min(most(gaps), ...gaps)),
    longestGapMs: rounded(most(gaps)),
    sent: arrivals.length,
    done: replies.length,
    meanReplyMs: rounded(replies.reduce((mean, ms) => mean + ms / replies.length, 0)),
    longestReplyMs: rounded(most(replies)),
    lostBytes: uart.lostBytes,
    timerLateMs,
    free: freeShare(turns, elapsedUs),
    ...memory,
    status,
  };
}
