/** Starts the firmware so that it never fails, or restarts, without saying why. */
import { type Board, NO_CHIP, type Uart } from "../../modules/base/board.js";
import { messageOf } from "../../modules/base/check.js";
import type { Host } from "../../modules/base/io.js";
import { openPort } from "../../modules/control/port.js";
import { encode } from "../../modules/base/utf8.js";
import { startFirmware, type StartOptions } from "../../project.js";

export interface Platform {
  /** The SDK's key-value store, which outlasts a restart. */
  readonly Preference: {
    get(domain: string, key: string): unknown;
    set(domain: string, key: string, value: string | boolean): void;
    delete(domain: string, key: string): void;
  };
  /** Reaches a debugger. A release build has none, and only `console` is heard. */
  readonly trace: (text: string) => void;
  /** The UART that a serial monitor shows. */
  readonly console: Uart;
  /** What the chip itself knows of a restart that nobody asked for. */
  readonly reset?: string;
}

const DOMAIN = "awlights";
/** Why XS aborted. */
const CRASH = "crash";
/** Set from a start after a crash until the firmware has run for `PATIENCE`. */
const SHAKY = "shaky";
/** In ms. It also spaces the tries of a failing start, and so spares the flash. */
const PATIENCE = 5000;
const LONGEST_REASON = 200;

const FIFO = 128;
const BITS_A_BYTE = 10;

/** Blocks until the text has left, since the firmware or a restart takes the port next. */
function write({ Serial, Timer }: Host, uart: Uart, text: string): void {
  if (!Serial) return;
  // Without a callback, the SDK's `write` reads past the end of the port's record.
  const serial = openPort(Serial, uart, { onWritable() {} });
  try {
    const bytes = encode(text);
    for (let at = 0; at < bytes.length; at += FIFO) {
      const piece = bytes.subarray(at, at + FIFO);
      serial.write(piece);
      Timer.delay(Math.ceil((piece.length * BITS_A_BYTE * 1000) / uart.baud) + 1);
    }
  } finally {
    serial.close();
  }
}

/** Telling of trouble must cause none: a port may be the debugger's, or the trouble itself. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function pinsOf({ buses, chips, buttons, uart }: Board): (number | undefined)[] {
  return [
    ...buses.flatMap(({ data, clock }) => [data, clock]),
    ...chips.flatMap(({ enable, interrupt }) => [enable, interrupt]),
    ...buttons.flatMap(({ chip, pin }) => (chip === NO_CHIP ? pin : [])),
    ...[uart?.receive, uart?.transmit],
  ];
}

function tellConsole({ host, board }: StartOptions, platform: Platform, text: string): void {
  platform.trace(`awlights: ${text}\n`);
  const { port, receive, transmit } = platform.console;
  // The board may have another use for the console's port or pins.
  const taken = pinsOf(board).some((pin) => pin === receive || pin === transmit);
  if (taken || board.uart?.port === port) return;
  attempt(() => write(host, platform.console, `awlights: ${text}\r\n`));
}

function startLater(options: StartOptions, platform: Platform, trouble: string): void {
  const { host, board } = options;
  const { uart } = board;
  const error = `${trouble}; the next try is in ${PATIENCE / 1000} s`;
  if (uart) attempt(() => write(host, uart, `${JSON.stringify({ event: "error", error })}\n`));
  tellConsole(options, platform, error);
  host.Timer.set(() => start(options, platform), PATIENCE);
}

function start(options: StartOptions, platform: Platform): void {
  try {
    startFirmware(options);
  } catch (error) {
    const trouble = `the start failed: ${messageOf(error)}`;
    return startLater({ ...options, crash: options.crash ?? trouble }, platform, trouble);
  }
  if (options.crash === undefined) return;
  const { Preference } = platform;
  const forget = (): void => {
    Preference.delete(DOMAIN, CRASH);
    Preference.delete(DOMAIN, SHAKY);
  };
  options.host.Timer.set(() => attempt(forget), PATIENCE);
}

/** XS calls this before it restarts the chip, and passes over what it throws. */
function abortHook({ Preference }: Platform): (why: string, exception: unknown) => void {
  return (why, exception) => {
    // First the bare reason, which takes no memory: that may be what has run out.
    Preference.set(DOMAIN, CRASH, why);
    // Even a string's method would take a slot.
    if (why !== "unhandled exception" && why !== "unhandled rejection") return;
    Preference.set(DOMAIN, CRASH, `${why}: ${messageOf(exception)}`.slice(0, LONGEST_REASON));
  };
}

/** The app's manifest must define `xs.abortHook`. */
export function launch(options: StartOptions, platform: Platform): void {
  const { Preference } = platform;
  Object.assign(globalThis, { abort: abortHook(platform) });
  const stored = attempt(() => Preference.get(DOMAIN, CRASH));
  const crash = typeof stored === "string" && stored !== "" ? stored : platform.reset;
  if (crash === undefined) return start(options, platform);

  // A firmware that crashes as it starts would never get its `ready` out.
  if (attempt(() => Preference.get(DOMAIN, SHAKY))) {
    return startLater({ ...options, crash }, platform, `the firmware keeps crashing: ${crash}`);
  }
  attempt(() => Preference.set(DOMAIN, SHAKY, true));
  tellConsole(options, platform, `restarted after a crash: ${crash}`);
  start({ ...options, crash }, platform);
}
