import type { Values } from "../../../modules/effects/effect.js";
import { keepingFocus } from "../dom.js";

/** A key that is undefined goes back to its default. */
export type SetValues = (changes: Values) => void;

export interface Control {
  /** The values that it shows. */
  readonly keys: readonly string[];
  draw(values: Values, set: SetValues): HTMLElement;
}

interface Drawn {
  readonly control: Control;
  element?: HTMLElement;
  /** Its values as it knows them. */
  known?: string;
}

function pictureOf({ keys }: Control, values: Values): string {
  return JSON.stringify(keys.map((key) => values[key]));
}

/**
 * Controls for values that others change too: undo, the JSON, or another control. One is drawn
 * again only for such a change, so that its own never interrupts a drag or a word.
 */
export class Form {
  readonly #root: HTMLElement;
  readonly #onChange: SetValues;
  #subject: string | undefined;
  #drawn: Drawn[] = [];
  #values: Values = {};

  /** `onChange` is to lead to a call of `show`. */
  constructor(root: HTMLElement, onChange: SetValues) {
    this.#root = root;
    this.#onChange = onChange;
  }

  /** `controls` is asked only when `subject`, any JSON, is another than at the last call. */
  show(subject: unknown, controls: () => readonly Control[], values: Values): void {
    this.#values = values;
    keepingFocus(this.#root, () => {
      if (this.#subject !== JSON.stringify(subject)) {
        this.#subject = JSON.stringify(subject);
        this.#drawn = controls().map((control) => ({ control }));
        this.#root.replaceChildren();
      }
      for (const drawn of this.#drawn) {
        if (drawn.known !== pictureOf(drawn.control, values)) this.#draw(drawn);
      }
    });
  }

  #draw(drawn: Drawn): void {
    const { control, element } = drawn;
    drawn.known = pictureOf(control, this.#values);
    drawn.element = control.draw(this.#values, (changes) => {
      drawn.known = pictureOf(control, { ...this.#values, ...changes });
      this.#onChange(changes);
    });
    if (element) element.replaceWith(drawn.element);
    else this.#root.append(drawn.element);
  }
}
