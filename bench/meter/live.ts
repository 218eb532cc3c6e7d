/** The robot at work, with the processor's time on the clock. All times here are estimates. */
import { showOf } from "./commands.js";
import { Device, type DeviceOptions, type Meter, most, rounded, sum, type Turn } from "./device.js";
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
  readonly ms: number;
  /** Each with the ms at which the peer begins to send it, whether or not it has had its replies. */
  readonly lines?: readonly (readonly [number, object])[];
}

const SETTLING_MS = 1000;
/** For the last replies. */
const GRACE_MS = 1500;
/** Of the robot's own timer. No multiple of a frame's, so that it comes at every phase. */
const TIMER_MS = 47;

/** The starts of frames, which are taken to be the dearest callbacks of timers. */
function frameStarts(turns: readonly Turn[], frames: number): number[] {
  const timers = turns.filter(({ cause }) => cause === "timer");
  const dearest = [...timers].sort((a, b) => b.instructions - a.instructions).slice(0, frames);
  return dearest.map(({ startUs }) => startUs).sort((a, b) => a - b);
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
  device.run(GRACE_MS);
  const fields = Object.entries(device.ask({ cmd: "status" }).reply);
  return Object.fromEntries(fields.filter(([key]) => /frame|fps|load|slow/i.test(key)));
}

export function measureLive(meter: Meter, scene: LiveScene): LiveFigures {
  const device = new Device(meter, scene);
  for (const command of scene.setUp) device.order(command);
  if (scene.app) device.callApp(scene.app);
  device.run(SETTLING_MS);
  const before = device.tally();
  const { us, uart } = device;
  const lateness = ownTimer(device);
  const arrivals = (scene.lines ?? []).map(([ms, command], id) =>
    uart.send(`${JSON.stringify({ id, ...command })}\n`, us + 1000 * ms),
  );
  const turns = device.run(scene.ms);
  const elapsedUs = device.us - us;
  const timerLateMs = rounded(most(lateness));
  const after = device.tally();
  const frames = after.frames - before.frames;
  const memory = held(device);
  meter.profile?.add(turns, frames);
  const status = frameStatus(device);
  const replies = replyTimes(device, arrivals);
  const starts = frameStarts(turns, frames);
  const gaps = starts.slice(1).map((start, i) => (start - starts[i]) / 1000);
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
    free: rounded(1 - (sum(turns, "endUs") - sum(turns, "startUs")) / elapsedUs, 3),
    ...memory,
    status,
  };
}

function every(ms: number, count: number, line: (i: number) => object): [number, object][] {
  return Array.from({ length: count }, (_, i) => [ms * i, line(i)]);
}

function state(name: string): object {
  return { cmd: "state", name };
}

const THINKING = state("thinking");
const TALK = ["listening", "thinking", "speaking", "charging"];

/** Some 200 bytes: more than the FIFO holds. */
function longPlay(i: number): object {
  const colors = Array.from(
    { length: 12 },
    (_, n) => `#${(0x204080 + 0x0a0501 * (n + (i % 4))).toString(16)}`,
  );
  return { cmd: "play", zone: "chest", effect: "pixels", colors, priority: 50, duration: 100 };
}

/** In turn, a line of some 200 bytes and one of some 900. */
function longLine(i: number): object {
  return i % 2 === 0 ? longPlay(i) : { cmd: "show", show: showOf(10) };
}

export const LIVE: Readonly<Record<string, LiveScene>> = {
  thinking: { about: "`thinking`, left alone", setUp: [THINKING], ms: 4000 },
  updates: {
    about: "50 `update`s a second over `thinking`",
    setUp: [THINKING, { cmd: "play", zone: "base", effect: "level", priority: 50 }],
    ms: 4000,
    lines: every(20.07, 199, (i) => ({ cmd: "update", zone: "base", level: ((i * 7) % 50) / 50 })),
  },
  meter: {
    about: "The same meter, fed by the robot's own code",
    setUp: [THINKING],
    app: "feedMeter",
    ms: 4000,
  },
  conversation: {
    about: "A change of state every second",
    setUp: [state("speaking")],
    ms: 8000,
    lines: every(1003, 8, (i) => state(TALK[i % TALK.length])),
  },
  notification: {
    about: "The eyes blink for a moment over `thinking`, every second",
    setUp: [THINKING],
    ms: 4000,
    lines: every(1003, 4, () => ({
      ...{ cmd: "play", zone: "eyes", effect: "blink", color: "gold", period: 300 },
      ...{ priority: 50, duration: 600, fade: 150 },
    })),
  },
  "long-lines": {
    about: "48 lines of 200 and 900 bytes to `thinking`",
    setUp: [THINKING],
    ms: 48 * 403,
    lines: every(403, 48, longLine),
  },
  "long-lines-in-fades": {
    about: "24 such lines, each 30 ms after a change of state",
    setUp: [state("speaking")],
    ms: 24 * 603,
    lines: every(603, 24, longLine).flatMap(([ms, line], i) => [
      [ms, state(TALK[i % TALK.length])] as const,
      [ms + 30, line] as const,
    ]),
  },
  "too-large": {
    about: "`thinking` on two AW20144 with 288 single LEDs, and five commands a second",
    board: "too-large",
    setUp: [THINKING],
    ms: 4000,
    lines: every(203, 19, (i) => ({ cmd: "update", zone: "all", period: 2000 + 10 * i })),
  },
};
