/** Chromium, a studio on loopback, and ways to see what a page shows. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { after, afterEach, before } from "mocha";
import { chromium } from "playwright-core";
import { loadBoard } from "../../hosts/node/files/index.js";
import { serveStudio } from "../../hosts/node/studio.js";
import { layOut } from "../../hosts/web/stage/layout.js";
import { findProgram, needs } from "../support/needs.js";

export const A2 = loadBoard();

/** Only a test that fails waits this long. */
const PATIENCE = 40_000;

/** Repeats an assertion until it holds. */
export async function eventually(check) {
  for (const end = Date.now() + PATIENCE; ; await sleep(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** "r", "gb" and so on for the channels that are lit; "" for dark. */
export function hueOf(channels) {
  const least = Math.max(70, Math.max(...channels) * 0.8);
  return ["r", "g", "b"].filter((_, index) => channels[index] >= least).join("");
}

/** For each zone, the colour that the canvas has at each of its LEDs. */
async function colorsByZone(page, board) {
  const canvas = page.locator("#picture");
  const { width, height } = await canvas.evaluate(({ width, height }) => ({ width, height }));
  const { spots } = layOut(board, width, height);
  const pixels = await canvas.evaluate((canvas, spots) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return spots.map(({ x, y }) => {
      const at = 4 * (Math.floor(y) * canvas.width + Math.floor(x));
      return [...data.subarray(at, at + 3)];
    });
  }, spots);
  return board.zones.map((_, zone) => pixels.filter((_, i) => spots[i].zone === zone));
}

async function hues(page, board) {
  return (await colorsByZone(page, board)).map((zone) => [...new Set(zone.map(hueOf))].join("|"));
}

/** For each zone, which of its LEDs are lit, and not just in a neighbour's glow. */
export async function litPixels(page, board) {
  return (await colorsByZone(page, board)).map((zone) =>
    zone.flatMap((channels, index) => (Math.max(...channels) > 180 ? index : [])),
  );
}

/** Waits until the zones, in the board's order, show these hues. */
export function shows(page, expected, board = A2) {
  return eventually(async () => assert.deepEqual(await hues(page, board), expected));
}

export function says(locator, pattern) {
  return eventually(async () => assert.match(await locator.textContent(), pattern));
}

export function named(page, role, name) {
  return page.getByRole(role, { name, exact: true });
}

export async function openFile(page, buttonName, name, content) {
  const chooser = page.waitForEvent("filechooser");
  await named(page, "button", buttonName).click();
  await (await chooser).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

/**
 * Adds a suite's hooks, and gives `open`. After each test, its pages must have thrown nothing,
 * broken no policy, and asked no other origin for anything.
 */
export function useStudio() {
  let browser;
  let server;
  const contexts = [];
  const trouble = [];

  before(async function () {
    const executablePath = findProgram("chromium", "chromium-browser", "google-chrome");
    needs(this, "Chromium", executablePath);
    server = await serveStudio({ port: 0 });
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  });

  afterEach(async () => {
    for (const context of contexts.splice(0)) await context.close();
    assert.deepEqual(trouble.splice(0), []);
  });

  after(async () => {
    await browser?.close();
    server?.close();
  });

  // With reduced motion the robot starts dark, so that a test sees only what it has lit.
  return async function open({ prepare, at = server, ...options } = {}) {
    const origin = `http://127.0.0.1:${at.address().port}`;
    const context = await browser.newContext({
      viewport: { width: 1000, height: 800 },
      reducedMotion: "reduce",
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    contexts.push(context);
    context.setDefaultTimeout(PATIENCE);
    context.on("weberror", (error) => trouble.push(error.error().stack));
    context.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
    context.on("request", (request) => {
      if (new URL(request.url()).origin !== origin) trouble.push(`asked for ${request.url()}`);
    });
    const page = await context.newPage();
    await prepare?.(page);
    await page.goto(origin);
    await says(page.locator("#link"), /^Emulator$/);
    return page;
  };
}
