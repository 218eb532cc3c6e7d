/** Draws the board on mcsim's screen. */
import Bitmap from "commodetto/Bitmap";
import parseBMF from "commodetto/parseBMF";
import Poco, { type Font, type PocoPrototype } from "commodetto/Poco";
import Resource from "Resource";
import type { Board } from "../../modules/base/board.js";
import { fitSpots, ledSpots, type Spot, zoneLabels } from "../shared/geometry.js";
import { type Caption, placeCaptions } from "./captions.js";

declare const screen: ConstructorParameters<typeof Poco>[0];

const HEADER = 34;
const FOOTER = 44;
const MARGIN = 12;
/** Room for the lowest label. */
const LABEL = 14;
/** From the top of a line of text to that of its letters. */
const LEADING = 5;
/** In pitches. */
const BODY_RADIUS = 0.3;
const GLOW_RADIUS = 1.25;

export interface Scene {
  readonly state: string;
  /** In mA. */
  readonly current: number;
  readonly violations: number;
  /** 0xRRGGBB for each LED. */
  readonly colors: readonly number[];
}

/** A round mask. Poco's have 16 levels, so it is dithered, or a glow would show rings. */
function mask(radius: number, opacity: (distance: number) => number): Bitmap {
  const size = 2 * Math.ceil(radius + 1);
  const bytes = new Uint8Array((size * size) / 2);
  for (let i = 0; i < size * size; i++) {
    const x = i % size;
    const y = (i - x) / size;
    const share = opacity(Math.hypot(x + 0.5 - size / 2, y + 0.5 - size / 2));
    const threshold = (((x ^ y) & 1) * 2 + (y & 1) + 0.5) / 4;
    const level = 15 - Math.floor(15 * Math.min(1, Math.max(0, share)) + threshold);
    bytes[i >> 1] |= i % 2 === 0 ? level << 4 : level;
  }
  return new Bitmap(size, size, Bitmap.Gray16, bytes.buffer, 0);
}

interface Lamp {
  readonly glow: Bitmap;
  readonly body: Bitmap;
  readonly core: Bitmap;
}

function lamp(pitch: number): Lamp {
  const body = Math.max(1, pitch * BODY_RADIUS);
  const glow = pitch * GLOW_RADIUS;
  return {
    glow: mask(glow, (distance) => 0.8 * Math.max(0, 1 - distance / glow) ** 2),
    body: mask(body, (distance) => body + 0.5 - distance),
    core: mask(body, (distance) => 0.7 * (1 - distance / body)),
  };
}

export class View {
  readonly #poco: PocoPrototype;
  readonly #font: Font = parseBMF(new Resource("OpenSans-Semibold-16.bf4"));
  readonly #board: Board;
  readonly #spots: (Spot & Lamp)[];
  readonly #labels: Caption[];

  constructor(board: Board) {
    const spots = ledSpots(board);
    const poco = new Poco(screen, {
      displayListLength: 8192 + 256 * spots.length + 2048 * board.zones.length,
    });
    const lamps = new Map<number, Lamp>();
    this.#poco = poco;
    this.#board = board;
    this.#spots = fitSpots(spots, poco.width, poco.height - HEADER - FOOTER - LABEL, 1.3).map(
      (spot) => {
        const made = lamps.get(spot.pitch) ?? lamp(spot.pitch);
        lamps.set(spot.pitch, made);
        return { ...spot, ...made, y: spot.y + HEADER };
      },
    );
    this.#labels = placeCaptions(zoneLabels(board, this.#spots), this.#spots, poco.width, (name) =>
      poco.getTextWidth(name, this.#font),
    );
  }

  draw(scene: Scene): void {
    const poco = this.#poco;
    poco.begin();
    poco.fillRectangle(poco.makeColor(8, 8, 16), 0, 0, poco.width, poco.height);
    this.#drawLabels();
    this.#drawLeds(scene);
    this.#drawCaptions(scene);
    poco.end();
  }

  #drawLabels(): void {
    const poco = this.#poco;
    const color = poco.makeColor(84, 91, 106);
    for (const { name, x, y } of this.#labels) {
      poco.drawText(name, this.#font, color, x, y - LEADING);
    }
  }

  #drawLeds({ colors }: Scene): void {
    const poco = this.#poco;
    const stamp = (bits: Bitmap, { x, y }: Spot, color: number, blend: number): void => {
      const size = bits.width;
      const [left, top] = [Math.round(x) - size / 2, Math.round(y) - size / 2];
      poco.drawGray(bits, color, left, top, 0, 0, size, size, blend);
    };
    // Each colour is drawn as its hue at an opacity, so that a dim LED never darkens a neighbour.
    const lights = this.#spots.map((spot) => {
      const color = colors[spot.led];
      const [red, green, blue] = [color >> 16, (color >> 8) & 255, color & 255];
      const level = Math.max(red, green, blue);
      const gain = level > 0 ? 255 / level : 0;
      return { spot, level, hue: poco.makeColor(red * gain, green * gain, blue * gain) };
    });
    for (const { spot, level, hue } of lights) stamp(spot.glow, spot, hue, level);
    for (const { spot, level, hue } of lights) {
      stamp(spot.body, spot, poco.makeColor(32, 34, 42), 255);
      stamp(spot.body, spot, hue, level);
      stamp(spot.core, spot, poco.makeColor(255, 255, 255), (level * level) / 255);
    }
  }

  #drawCaptions({ state, current, violations }: Scene): void {
    const poco = this.#poco;
    const font = this.#font;
    const { name, budget } = this.#board;
    const quiet = poco.makeColor(120, 128, 145);
    const accent = poco.makeColor(110, 200, 255);
    const row = (y: number, left: string, color: number, right: string): void => {
      const x = poco.width - MARGIN - poco.getTextWidth(right, font);
      poco.drawText(left, font, color, MARGIN, y, x - 2 * MARGIN);
      poco.drawText(right, font, quiet, x, y);
    };
    if (violations > 0) row(8, `${violations} violations`, poco.makeColor(255, 110, 100), "");
    else row(8, name, poco.makeColor(230, 234, 240), "emulated");
    row(poco.height - FOOTER + 4, state, accent, `${Math.round(current)} / ${budget} mA`);

    const width = poco.width - 2 * MARGIN;
    const y = poco.height - MARGIN - 2;
    poco.fillRectangle(poco.makeColor(32, 34, 42), MARGIN, y, width, 3);
    poco.fillRectangle(accent, MARGIN, y, width * Math.min(1, current / budget), 3);
  }
}
