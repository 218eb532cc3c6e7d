/** All that the page needs of a framework. A string only ever becomes text, never markup. */

type Attributes = Record<string, string | number | boolean | undefined>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) continue;
    made.setAttribute(name, value === true ? "" : String(value));
  }
  made.append(...children);
  return made;
}

export function button(label: string, attributes: Attributes, act: () => void): HTMLButtonElement {
  const made = element("button", attributes, label);
  made.onclick = act;
  return made;
}

/** One of a group of radio buttons that look like buttons: one tab stop, and the arrow keys. */
export function choice(
  group: string,
  checked: boolean,
  act: () => void,
  ...content: (Node | string)[]
): HTMLLabelElement {
  const input = element("input", { type: "radio", name: group, checked });
  // Unlike a change, a click also comes for the one that is chosen already.
  input.onclick = act;
  return element("label", { class: "choice" }, input, ...content);
}

let lastId = 0;

/** For what a label or a group of radio buttons must name. */
export function uniqueId(kind: string): string {
  return `${kind}-${++lastId}`;
}

/** An element of index.html. */
export function byId<T extends Element = HTMLElement>(id: string): T {
  return document.querySelector(`#${id}`) as T;
}

/** Leaves the same text alone, or a screen reader would say it again. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** If `change` takes away what has the focus, what stands in its place gets it. */
export function keepingFocus(root: Element, change: () => void): void {
  const all = (): HTMLElement[] => [
    ...root.querySelectorAll<HTMLElement>("input, select, textarea, button"),
  ];
  const focused = document.activeElement as HTMLElement;
  const index = all().indexOf(focused);
  change();
  if (index >= 0 && !focused.isConnected) {
    (all()[index] ?? all().at(-1))?.focus({ preventScroll: true });
  }
}

export function wantsStillness(): boolean {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
