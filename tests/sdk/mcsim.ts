/** Starts an mcsim of our own on a display of our own, watches it, and ends both by their ids. */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { folderWith } from "../support/command.js";

const LOOKS = 1200;
/** A window that opens and then stands still makes a few different pictures, never this many. */
const PICTURES = 25;

/** How many pixels of an XWD file are strongly coloured. mcsim's own window is mostly grey. */
function colouredPixels(xwd) {
  let count = 0;
  for (let at = xwd.readUInt32BE(0) + 12 * xwd.readUInt32BE(76); at + 4 <= xwd.length; at += 4) {
    const parts = [xwd[at], xwd[at + 1], xwd[at + 2]];
    if (Math.max(...parts) - Math.min(...parts) > 100) count++;
  }
  return count;
}

async function end(child) {
  if (child?.kill()) await once(child, "exit");
}

/** Looks every 100 ms until `isDone(screen)` is true. Returns whether it was. */
export async function runSimulator(command, args, isDone, looks = LOOKS) {
  const home = folderWith();
  // Xvfb keeps its screen in a file, and tells on descriptor 3 which display it took.
  const flags = ["-displayfd", "3", "-fbdir", home, "-screen", "0", "800x600x24"];
  const display = spawn("Xvfb", flags, { stdio: ["ignore", "ignore", "ignore", "pipe"] });
  let mcsim;
  try {
    const [number] = await once(display.stdio[3], "data", { signal: AbortSignal.timeout(60_000) });
    // With no session bus and its own home, it cannot hand over to the user's mcsim.
    const env = {
      DISPLAY: `:${String(number).trim()}`,
      DBUS_SESSION_BUS_ADDRESS: "disabled:",
      HOME: home,
      XDG_CONFIG_HOME: home,
    };
    mcsim = spawn(command, args, { env, stdio: "ignore" });
    for (let look = 0; look < looks; look++) {
      await sleep(100);
      assert.equal(mcsim.exitCode ?? mcsim.signalCode, null, "mcsim has ended");
      if (isDone(readFileSync(join(home, "Xvfb_screen0")))) return true;
    }
    return false;
  } finally {
    await end(mcsim);
    await end(display);
  }
}

export async function watchSimulator(command, args) {
  const seen = new Set();
  const hasMoved = (screen) => seen.add(colouredPixels(screen)).size === PICTURES;
  assert.ok(await runSimulator(command, args, hasMoved), "the lights do not move");
}
