/** The AW20144's search for open and shorted LEDs. */
import { wait } from "../../bus/power.js";
import type { Core } from "./core.js";
import { CHANNELS, DGCR, GCCR, GCR, OSDE_OPEN, OSDE_SHORT, OSR } from "./registers.js";

/** The channels that failed each test, in rising order. */
export interface Detection {
  open: number[];
  short: number[];
}

/** The longer of the two times that the vendor's drivers give a test, in ms. */
export const DETECT_TIME = 200;

/** The tests work from a PWM of 0x20, and with a GCC from 0x05 to 0x80. */
const TEST_LEVEL = 0x20;
const LEAST_GAIN = 0x05;
const MOST_GAIN = 0x80;
/** The de-ghosting with which the vendor looks for open LEDs. */
const OPEN_DGCR = 0xc9;

function test(core: Core, osde: number, dgcr: number, ms: number): number[] {
  const { registers, setup, scanned } = core;
  const results = new Uint8Array(scanned / 6);
  registers.write(DGCR, dgcr);
  registers.write(GCR, setup.bytes[GCR] | osde);
  wait(core.timer, ms * 1000);
  registers.readInto(OSR, results);
  const held = registers.read(GCR) === (setup.bytes[GCR] | osde);
  // A chip that stopped scanning reports no failure at all, which would pass for a clean result.
  if (!held) throw new Error(`${registers.name} stopped during detection; check its supply`);
  registers.write(GCR, setup.bytes[GCR]);
  const failed: number[] = [];
  for (let channel = 0; channel < scanned; channel++) {
    if (results[(channel / 6) | 0] & (1 << (channel % 6))) failed.push(channel);
  }
  return failed;
}

/**
 * Lights every scanned LED dimly, at no more than its SL in `limits`, runs both tests for `ms` each,
 * and shows the picture again. The controllers run on meanwhile. After an error the picture is
 * pending, for the next flush.
 */
export function detect(core: Core, limits: Uint8Array, ms: number): Detection {
  const { registers, setup, levels, scales, sources } = core;
  if (!core.verify() || core.lost || !core.enabled) {
    throw new Error(`${registers.name} must be awake and set up to detect open and shorted LEDs`);
  }
  const gain = setup.bytes[GCCR];
  if (gain === 0) throw new Error(`${registers.name} needs a current above 0 to detect`);
  const testGain = Math.min(Math.max(gain, LEAST_GAIN), MOST_GAIN);
  // Where the test needs more gain than the limit allows, SL takes the excess back.
  const testScales = limits.map((limit) => Math.min(limit, (limit * gain) / testGain));
  const blocks = [levels, scales, sources];
  const kept = blocks.map((block) => block.bytes.slice());
  try {
    levels.bytes.set(testScales.map((scale) => (scale > 0 ? TEST_LEVEL : 0)));
    scales.bytes.set(testScales);
    sources.bytes.fill(0);
    // SL comes after these, or a channel on a controller would flash at full scale.
    levels.send(0, CHANNELS);
    sources.send(0, CHANNELS / 3);
    scales.touchAll();
    core.flushScales();
    core.testing = true;
    registers.write(GCCR, testGain);
    const open = test(core, OSDE_OPEN, OPEN_DGCR, ms);
    const short = test(core, OSDE_SHORT, setup.bytes[DGCR], ms);
    // Both tests report in the same registers, which may keep what the first has found.
    return { open, short: short.filter((channel) => !open.includes(channel)) };
  } finally {
    blocks.forEach((block, i) => {
      block.bytes.set(kept[i]);
      block.touchAll();
    });
    core.flush();
  }
}
