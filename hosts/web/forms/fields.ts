/** A control for each kind of option that an effect may declare. */
import { messageOf } from "../../../modules/base/check.js";
import { CLEAR } from "../../../modules/effects/color.js";
import type {
  ColorsOption,
  NumberOption,
  Option,
  Options,
} from "../../../modules/effects/effect.js";
import { parseValue } from "../../../modules/effects/options.js";
import { type ColorInput, parseColor } from "../../../modules/effects/parse-color.js";
import { button, element, uniqueId } from "../dom.js";
import type { Control } from "./form.js";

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

export function swatch(label: string, color: ColorInput): HTMLInputElement {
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

/** What the firmware's own check says against a value. */
function problemOf(name: string, option: Option, value: unknown): string | undefined {
  try {
    parseValue(option, name, value);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** The default, in place of a value that is absent or wrong. */
export function soundValue<O extends Option>(option: O, value: unknown): O["default"] {
  return problemOf("value", option, value) === undefined ? (value as never) : option.default;
}

/** A labelled control. It passes on only sound values, and its default as undefined. */
export function optionField(name: string, option: Option): Control {
  return {
    keys: [name],
    draw(values, setValues) {
      const id = uniqueId("field");
      const hint = element("p", { id: `${id}-hint`, "aria-live": "polite" });
      const judge = (value: unknown): boolean => {
        const problem = problemOf(name, option, value);
        hint.textContent = problem ?? option.description;
        row.querySelector(`#${id}`)?.setAttribute("aria-invalid", String(problem !== undefined));
        return problem === undefined;
      };
      const set = (value: unknown): boolean => {
        if (!judge(value)) return false;
        const usual = JSON.stringify(value) === JSON.stringify(option.default);
        setValues({ [name]: usual ? undefined : value });
        return true;
      };
      const main = { id, "aria-describedby": hint.id };
      const label = element("label", { for: id }, name);
      if ("unit" in option) label.append(" ", element("small", {}, option.unit ?? ""));
      const value = soundValue(option, values[name]) as never;
      const inputs = element("div", {}, ...control(option, { name, main, value, set }));
      const row = element("div", { class: "field", "data-option": name }, label, inputs, hint);
      judge(values[name] ?? option.default);
      return row;
    },
  };
}

export function optionFields(options: Options): Control[] {
  return Object.entries(options).map(([name, option]) => optionField(name, option));
}
