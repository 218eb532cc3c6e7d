/** Controls for keys that are no effect's options. */
import { element, uniqueId } from "../dom.js";
import type { Control } from "./form.js";

/** What the list says, and the value that goes with it. */
export type Entry = readonly [label: string, value: unknown];

function labelled(name: string, description: string, input: HTMLElement): HTMLElement {
  input.id = uniqueId("plain");
  const hint = element("p", { id: `${input.id}-hint` }, description);
  input.setAttribute("aria-describedby", hint.id);
  const label = element("label", { for: input.id }, name);
  return element("div", { class: "field" }, label, element("div", {}, input), hint);
}

/** A value that is none of the entries' is listed too, so that it is seen and can be changed. */
export function listField(key: string, about: string, entries: Entry[], name = key): Control {
  return {
    keys: [key],
    draw({ [key]: value }, set) {
      const known = entries.some(([, it]) => it === value);
      const all = known ? entries : [...entries, [String(value), value] as const];
      const options = all.map(([label, it]) => new Option(label, label, false, it === value));
      const select = element("select", {}, ...options);
      select.onchange = () => set({ [key]: all[select.selectedIndex][1] });
      return labelled(name, about, select);
    },
  };
}

export function entriesOf(names: readonly string[]): Entry[] {
  return names.map((name) => [name, name]);
}

export function wordsField(key: string, about: string): Control {
  return {
    keys: [key],
    draw({ [key]: value = "" }, set) {
      const box = element("input", { type: "text", value: String(value) });
      box.oninput = () => set({ [key]: box.value || undefined });
      return labelled(key, about, box);
    },
  };
}
