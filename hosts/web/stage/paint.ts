/** How the robot looks: what holds the LEDs, and their light. */
import type { Board } from "../../../modules/base/board.js";
import type { Spot } from "../../shared/geometry.js";
import { SHELL, SHELL_BOX } from "../../shared/shell.js";
import { boxOf, type Layout } from "./layout.js";

type Pen = CanvasRenderingContext2D;

/** Radii, in pitches. */
const LENS = 0.3;
const HALO = 2.6;

export function shellImage(): HTMLImageElement {
  const { x, y, width, height } = SHELL_BOX;
  const size = `width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${SHELL}</svg>`;
  return Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
}

function disc(pen: Pen, { x, y }: Spot, radius: number): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

/** For a board of another shape than the robot's: a plate under each zone. */
function paintPlates(pen: Pen, board: Board, spots: readonly Spot[]): void {
  const plates = board.zones.flatMap(({ name, shape }, index) => {
    const own = spots.filter(({ zone }) => zone === index);
    return own.length === 0 ? [] : { name, shape, pitch: own[0].pitch, ...boxOf(own, 0.7) };
  });
  pen.fillStyle = "#07090d";
  pen.strokeStyle = "#323a4b";
  pen.lineWidth = 2 * devicePixelRatio;
  for (const { shape, pitch, x, y, width, height } of plates) {
    pen.beginPath();
    pen.roundRect(x, y, width, height, shape === "ring" ? width : pitch * 0.7);
    pen.fill();
    pen.stroke();
  }
  pen.font = `${11 * devicePixelRatio}px system-ui, sans-serif`;
  pen.fillStyle = "#9aa5b8";
  pen.textAlign = "center";
  for (const { name, x, y, width, height } of plates) {
    pen.fillText(name, x + width / 2, y + height + 13 * devicePixelRatio);
  }
}

export function paintBody(pen: Pen, board: Board, layout: Layout, image: HTMLImageElement): void {
  const { shell, spots } = layout;
  if (shell) pen.drawImage(image, shell.x, shell.y, shell.width, shell.height);
  else paintPlates(pen, board, spots);
  pen.fillStyle = "#171b25";
  for (const spot of spots) disc(pen, spot, spot.pitch * LENS);
}

/** `colors` holds each LED's 0xRRGGBB. Light adds up, as it does in a room. */
export function paintLights(pen: Pen, spots: readonly Spot[], colors: readonly number[]): void {
  pen.globalCompositeOperation = "screen";
  for (const spot of spots) {
    const color = colors[spot.led];
    if (color === 0) continue;
    const channels = [color >> 16, (color >> 8) & 0xff, color & 0xff];
    const tinted = (alpha: number): string => `rgb(${channels.join(" ")} / ${alpha})`;
    // The middle of a bright LED overexposes, which is what tells a lamp from a painted dot.
    const glare = 0.6 * Math.max(...channels) * (Math.max(...channels) / 255) ** 2;
    const core = `rgb(${channels.map((level) => level + glare * (1 - level / 255)).join(" ")})`;
    const { x, y, pitch } = spot;
    const light = pen.createRadialGradient(x, y, 0, x, y, pitch * HALO);
    light.addColorStop(0, core);
    light.addColorStop((LENS * 0.9) / HALO, tinted(1));
    light.addColorStop((LENS * 1.1) / HALO, tinted(0.5));
    light.addColorStop(0.24, tinted(0.21));
    light.addColorStop(0.45, tinted(0.06));
    light.addColorStop(0.7, tinted(0.02));
    light.addColorStop(1, tinted(0));
    pen.fillStyle = light;
    disc(pen, spot, pitch * HALO);
  }
  pen.globalCompositeOperation = "source-over";
}
