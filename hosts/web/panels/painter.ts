/** Paints the pictures of a pixel animation on a zone's own shape. */
import type { Zone } from "../../../modules/base/board.js";
import { button, choice, element } from "../dom.js";

interface Frame {
  ms: number;
  /** A letter or "." for each pixel. They may pass the zone's edge, and are kept. */
  rows: string[];
}

export interface Easel {
  readonly zone: Zone;
  /** As CSS colours. */
  readonly palette: readonly string[];
  readonly frames: readonly string[];
  readonly most: number;
  onChange(frames: string[]): void;
}

const LETTERS = "abcdefghijklmnopqrstuvwxyz";

function decode(texts: readonly string[]): Frame[] {
  let ms = 200;
  return texts.map((text) => {
    const colon = text.indexOf(":");
    if (colon >= 0) ms = Number(text.slice(0, colon));
    const pixels = text
      .slice(colon + 1)
      .replace(/(\d+)(\D)/g, (_, count, ink) => ink.repeat(Number(count)));
    return { ms, rows: pixels.split("/") };
  });
}

function encode({ ms, rows }: Frame): string {
  const pixels = rows
    .map((row) => row.replace(/\.+$/, ""))
    .join("/")
    .replace(/\/+$/, "");
  return `${ms}:${pixels.replace(/([a-z.])\1{2,999}/g, (run, ink) => run.length + ink)}`;
}

function placeOnRing(cell: HTMLElement, index: number, count: number): void {
  const angle = (2 * Math.PI * index) / count;
  cell.style.left = `${50 + 42 * Math.sin(angle)}%`;
  cell.style.top = `${50 - 42 * Math.cos(angle)}%`;
  cell.style.width = `${Math.min(15, 240 / count)}%`;
}

export function painter({ zone, palette, frames: texts, most, onChange }: Easel): HTMLElement {
  const { columns, leds, shape } = zone;
  const frames = decode(texts);
  let current = 0;
  let ink = "a";

  const colorOf = (letter: string): string => palette[LETTERS.indexOf(letter)] ?? "";
  const draw = (): void => {
    const { ms, rows } = frames[current];
    cells.forEach((cell, index) => {
      cell.style.background = colorOf(rows[Math.floor(index / columns)]?.[index % columns] ?? ".");
    });
    time.valueAsNumber = ms;
    count.textContent = `Frame ${current + 1} of ${frames.length}`;
  };
  const changing = (change: () => unknown) => (): void => {
    change();
    draw();
    onChange(frames.map(encode));
  };
  const paint = (index: number): void => {
    const { rows } = frames[current];
    const [x, y] = [index % columns, Math.floor(index / columns)];
    while (rows.length <= y) rows.push("");
    const row = rows[y].padEnd(x + 1, ".");
    if (row[x] !== ink) changing(() => (rows[y] = row.slice(0, x) + ink + row.slice(x + 1)))();
  };
  const turn = (by: number) => (): void => {
    current = (current + by + frames.length) % frames.length;
    draw();
  };

  const cells = leds.map((led, index) => {
    const attributes = {
      "aria-label": `Pixel ${index + 1}`,
      tabindex: index ? -1 : 0,
      class: led < 0 && "gap",
    };
    const cell = button("", attributes, () => paint(index));
    if (shape === "ring") placeOnRing(cell, index, leds.length);
    cell.onkeydown = (event) => {
      const moves: Record<string, number> = {
        ArrowLeft: -1,
        ArrowRight: 1,
        ArrowUp: -columns,
        ArrowDown: columns,
      };
      if (!(event.key in moves)) return;
      event.preventDefault();
      cells[index + moves[event.key]]?.focus();
    };
    return cell;
  });
  cells[0].id = "first-pixel";
  const pixels = element(
    "div",
    { class: `pixels on-${shape}`, role: "group", "aria-label": zone.name },
    ...cells,
  );
  pixels.style.setProperty("--columns", String(columns));
  pixels.onpointerdown = pixels.onpointermove = ({ buttons, clientX, clientY }) => {
    const index = cells.indexOf(document.elementFromPoint(clientX, clientY) as HTMLButtonElement);
    if (buttons === 1 && index >= 0) paint(index);
  };

  const inks = [...LETTERS.slice(0, palette.length), "."].map((letter, index) => {
    const dot = element("span", { class: "ink" });
    dot.style.background = colorOf(letter);
    return choice(
      "ink",
      letter === ink,
      () => (ink = letter),
      dot,
      letter === "." ? "Erase" : `Colour ${index + 1}`,
    );
  });
  const count = element("span", { role: "status" });
  const time = element("input", {
    type: "number",
    min: 10,
    max: 3_600_000,
    required: true,
    "aria-label": "The frame's time in ms",
  });
  time.onchange = changing(() => {
    if (time.reportValidity()) frames[current].ms = time.valueAsNumber;
  });
  const add = changing(() => {
    if (frames.length === most) return;
    frames.splice(current, 0, structuredClone(frames[current]));
    current++;
  });
  const remove = changing(() => {
    if (frames.length > 1) frames.splice(current, 1);
    current = Math.min(current, frames.length - 1);
  });
  const clear = changing(() => (frames[current].rows = []));
  draw();
  return element(
    "div",
    { class: "painter" },
    element("label", { for: "first-pixel" }, "frames"),
    element("div", { class: "pills", role: "radiogroup", "aria-label": "Ink" }, ...inks),
    pixels,
    element(
      "div",
      { class: "pills" },
      button("‹", { "aria-label": "Previous frame" }, turn(-1)),
      count,
      button("›", { "aria-label": "Next frame" }, turn(1)),
      time,
      "ms",
    ),
    element(
      "div",
      { class: "pills" },
      button("Add a frame", {}, add),
      button("Clear", {}, clear),
      button("Delete the frame", {}, remove),
    ),
  );
}
