/** A control for each kind of option that an effect may declare. */
import { messageOf } from "../../../modules/base/check.js";
import { CLEAR } from "../../../modules/effects/color.js";
import type { ColorsOption, NumberOption, Option } from "../../../modules/effects/effect.js";
import { parseOption } from "../../../modules/effects/options.js";
import { type ColorInput, parseColor } from "../../../modules/effects/parse-color.js";
import { button, element } from "../dom.js";

/** What a control is built from. `set` says whether the value was taken. */
interface Binding<Value> {
  readonly name: string;
  /** For the input that the label names. */
  readonly main: { id: string; "aria-describedby": string };
  readonly value: Value;
  set(value: unknown): boolean;
}

/** A slider over an hour could set no useful time. The box beside it takes the whole range. */
function reachOf({ min, max, unit, default: usual }: NumberOption): [number, number] {
  if (max - min <= 720) return [min, max];
  const reach = Math.max(unit === "ms" ? 10_000 : 100, 2 * Math.abs(usual), 2 * min);
  return [Math.max(min, -reach), Math.min(max, reach)];
}

function numberControl(option: NumberOption, { name, main, value, set }: Binding<number>): Node[] {
  const [min, max] = reachOf(option);
  const whole = option.kind === "integer";
  const step = Math.max(whole ? 1 : 0, 10 ** Math.floor(Math.log10((max - min) / 90)));
  const slider = element("input", { type: "range", min, max, step, value, "aria-label": name });
  const limits = { min: option.min, max: option.max, step: whole ? 1 : "any" };
  const box = element("input", { type: "number", ...main, ...limits, value });
  slider.oninput = () => set(Number((box.value = slider.value)));
  box.oninput = () => {
    if (set(box.value === "" ? undefined : box.valueAsNumber)) slider.value = box.value;
  };
  return [slider, box];
}

export function hexOf(input: ColorInput): string {
  const color = parseColor("color", input);
  if (color === CLEAR) return "#000000";
  const bytes = [22, 12, 2].map((shift) => ((color >> shift) & 0xff).toString(16).padStart(2, "0"));
  return `#${bytes.join("")}`;
}

function swatch(label: string, color: ColorInput): HTMLInputElement {
  return element("input", { type: "color", value: hexOf(color), "aria-label": label });
}

function colorControl({ name, main, value, set }: Binding<ColorInput>): Node[] {
  const picker = swatch(`Pick ${name}`, value);
  const text = typeof value === "string" ? value : hexOf(value);
  const box = element("input", { type: "text", ...main, value: text, spellcheck: "false" });
  picker.oninput = () => set((box.value = picker.value));
  box.oninput = () => {
    if (set(box.value)) picker.value = hexOf(box.value);
  };
  return [picker, box];
}

function colorsControl({ max }: ColorsOption, binding: Binding<ColorInput[]>): Node[] {
  const colors = [...binding.value];
  const swatches = element("span", { class: "swatches" });
  const draw = (): void => {
    add.ariaDisabled = String(colors.length === max);
    remove.ariaDisabled = String(colors.length === 1);
    swatches.replaceChildren(
      ...colors.map((color, index) => {
        const picker = swatch(`${binding.name} ${index + 1}`, color);
        if (index === 0) picker.id = binding.main.id;
        picker.oninput = () => {
          colors[index] = picker.value;
          binding.set([...colors]);
        };
        return picker;
      }),
    );
  };
  const resize = (length: number): void => {
    if (length < 1 || length > max) return;
    if (length > colors.length) colors.push("white");
    else colors.pop();
    draw();
    binding.set([...colors]);
  };
  const add = button("+", { "aria-label": "Add a colour" }, () => resize(colors.length + 1));
  const remove = button("−", { "aria-label": "Remove a colour" }, () => resize(colors.length - 1));
  draw();
  return [swatches, remove, add];
}

function control(option: Option, binding: Binding<never>): Node[] {
  const { main, value, set } = binding;
  switch (option.kind) {
    case "number":
    case "integer":
      return numberControl(option, binding);
    case "color":
      return colorControl(binding);
    case "colors":
      return colorsControl(option, binding);
    case "text": {
      const box = element("input", { type: "text", ...main, value, spellcheck: "false" });
      box.oninput = () => set(box.value);
      return [box];
    }
    case "frames": {
      const lines = (value as string[]).join("\n");
      const box = element("textarea", { ...main, rows: 4, spellcheck: "false" }, lines);
      box.oninput = () => set(box.value.trimEnd().split("\n"));
      return [box];
    }
    case "boolean": {
      const box = element("input", { type: "checkbox", role: "switch", ...main, checked: value });
      box.onchange = () => set(box.checked);
      return [box];
    }
    case "choice": {
      const options = option.choices.map((it) => new Option(it, it, false, it === value));
      const select = element("select", main, ...options);
      select.onchange = () => set(select.value);
      return [select];
    }
  }
}

let made = 0;

/** A labelled control. `onChange` gets only values that pass the firmware's own check. */
export function field(
  name: string,
  option: Option,
  value: unknown,
  onChange: (value: unknown) => void,
): HTMLElement {
  const id = `field-${++made}`;
  const hint = element("p", { id: `${id}-hint`, "aria-live": "polite" }, option.description);
  const set = (given: unknown): boolean => {
    let problem: string | undefined;
    try {
      parseOption({ name, description: "", options: { [name]: option } }, name, given);
    } catch (error) {
      problem = messageOf(error);
    }
    hint.textContent = problem ?? option.description;
    row.querySelector(`#${id}`)?.setAttribute("aria-invalid", String(problem !== undefined));
    if (problem === undefined) onChange(given);
    return problem === undefined;
  };
  const main = { id, "aria-describedby": hint.id };
  const label = element("label", { for: id }, name);
  if ("unit" in option) label.append(" ", element("small", {}, option.unit ?? ""));
  const inputs = control(option, { name, main, value: value as never, set });
  const row = element(
    "div",
    { class: "field", "data-option": name },
    label,
    element("div", {}, ...inputs),
    hint,
  );
  return row;
}
