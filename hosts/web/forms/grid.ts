/** A zone's LEDs in its own shape, to be painted by dragging, or with the arrows and Space. */
import type { Zone } from "../../../modules/base/board.js";
import { button, element, uniqueId } from "../dom.js";

/** In px: less than any cell, so that a quick stroke skips none. */
const STRIDE = 6;

export interface Canvas {
  /** As CSS, or "" where nothing is painted. */
  colorAt(position: number): string;
  paint(position: number): void;
}

export interface Grid {
  readonly element: HTMLElement;
  /** For a label. */
  readonly id: string;
  draw(): void;
}

function placeOnRing(cell: HTMLElement, index: number, count: number): void {
  const angle = (2 * Math.PI * index) / count;
  cell.style.left = `${50 + 42 * Math.sin(angle)}%`;
  cell.style.top = `${50 - 42 * Math.cos(angle)}%`;
  cell.style.width = `${Math.min(15, 240 / count)}%`;
}

/** The grid is one tab stop: the cell that was last in focus. */
function offerKeys(cells: readonly HTMLElement[], { columns, shape }: Zone): void {
  const row = shape === "matrix" ? columns : 1;
  const moves: Record<string, number> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    ArrowUp: -row,
    ArrowDown: row,
  };
  cells.forEach((cell, index) => {
    cell.tabIndex = index === 0 ? 0 : -1;
    cell.onfocus = () => cells.forEach((other) => (other.tabIndex = other === cell ? 0 : -1));
    cell.onkeydown = (event) => {
      if (!Object.hasOwn(moves, event.key)) return;
      event.preventDefault();
      const next = index + moves[event.key];
      cells[shape === "ring" ? (next + cells.length) % cells.length : next]?.focus();
    };
  });
}

function offerStrokes(grid: HTMLElement, paintAt: (x: number, y: number) => void): void {
  let [x, y] = [0, 0];
  grid.onpointerdown = grid.onpointermove = ({ type, button, pointerId, clientX, clientY }) => {
    if (type === "pointerdown" && button === 0) {
      grid.setPointerCapture(pointerId);
      [x, y] = [clientX, clientY];
    }
    if (!grid.hasPointerCapture(pointerId)) return;
    const count = Math.ceil(Math.hypot(clientX - x, clientY - y) / STRIDE) || 1;
    for (let i = 1; i <= count; i++) {
      paintAt(x + ((clientX - x) * i) / count, y + ((clientY - y) * i) / count);
    }
    [x, y] = [clientX, clientY];
  };
}

export function pixelGrid(zone: Zone, canvas: Canvas): Grid {
  const { name, leds, columns, shape } = zone;
  const cells = leds.map((led, index) => {
    const attributes = { "aria-label": `Pixel ${index + 1}`, class: led < 0 && "gap" };
    const cell = button("", attributes, () => canvas.paint(index));
    if (shape === "ring") placeOnRing(cell, index, leds.length);
    return cell;
  });
  const attributes = { class: `pixels on-${shape}`, role: "group", "aria-label": name };
  const grid = element("div", attributes, ...cells);
  grid.style.setProperty("--columns", String(columns));
  offerKeys(cells, zone);
  offerStrokes(grid, (x, y) => {
    const index = cells.indexOf(document.elementFromPoint(x, y) as HTMLButtonElement);
    if (index >= 0) canvas.paint(index);
  });
  const draw = (): void =>
    cells.forEach((cell, index) => {
      cell.style.background = canvas.colorAt(index);
      cell.ariaPressed = String(cell.style.background !== "");
    });
  return { element: grid, id: (cells[0].id = uniqueId("pixel")), draw };
}

/** A choice of what to paint with. */
export function inkDot(color: string): HTMLElement {
  const dot = element("span", { class: "ink" });
  dot.style.background = color;
  return dot;
}

export function painterOf(name: string, { id }: Grid, ...parts: Node[]): HTMLElement {
  const label = element("label", { for: id }, name);
  return element("div", { class: "painter", "data-option": name }, label, ...parts);
}
