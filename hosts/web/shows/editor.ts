import type { TextProblem } from "../../shared/text/input-error.js";
import { button, byId, element } from "../dom.js";
import { highlight } from "../highlight.js";

/** Underlines the word at a problem's column. */
function marked(line: string, { column }: TextProblem): Node[] {
  const rest = line.slice(column - 1);
  const [word] = /^("[^"]*"?(\s*:\s*("[^"]*"|[\w.-]+))?|[\w.-]+|.?)/u.exec(rest) as string[];
  const before = highlight(line.slice(0, column - 1));
  return [before, element("mark", {}, word), highlight(rest.slice(word.length))];
}

/**
 * A plain text area, so that undo, input methods and screen readers work. Its letters are
 * transparent: a copy behind it has the colours, the line numbers and the marks.
 */
export class Editor {
  readonly #area = byId<HTMLTextAreaElement>("show-text");

  constructor(onEdit: (text: string) => void, onRun: () => void) {
    this.#area.oninput = () => onEdit(this.#area.value);
    this.#area.onkeydown = (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      onRun();
    };
  }

  show(text: string, problems: readonly TextProblem[]): void {
    if (this.#area.value !== text) this.#area.value = text;
    this.#showLines(problems);
    this.#area.ariaInvalid = String(problems.length > 0);
    byId("problems").replaceChildren(
      ...problems.map((problem) => {
        const { line, column, message } = problem;
        const jump = button(`${line}:${column}`, {}, () => this.goTo(problem));
        jump.ariaLabel = `Go to line ${line}, column ${column}`;
        return element("li", {}, jump, element("span", {}, message));
      }),
    );
  }

  /** Only those that have changed, since a stroke of paint changes a long file many times. */
  #showLines(problems: readonly TextProblem[]): void {
    const root = byId("show-lines");
    const before = [...root.children];
    const lines = this.#area.value.split("\n");
    lines.forEach((line, index) => {
      const problem = problems.find((it) => it.line === index + 1);
      const old = before[index];
      if (!problem && old?.textContent === line && old.className === "") return;
      const parts = problem ? marked(line, problem) : [highlight(line)];
      const made = element("div", { class: problem && "wrong" }, ...parts);
      if (old) old.replaceWith(made);
      else root.append(made);
    });
    for (const old of before.slice(lines.length)) old.remove();
  }

  /** Scrolls to a line, counted from 0, within the editor alone. Never away from the caret. */
  reveal(line: number): void {
    const row = byId("show-lines").children[line] as HTMLElement | undefined;
    const box = this.#area.closest(".editor") as HTMLElement;
    if (!row || document.activeElement === this.#area) return;
    const top = row.offsetTop - box.scrollTop;
    if (top < 0 || top + row.offsetHeight > box.clientHeight) box.scrollTop = row.offsetTop - 30;
  }

  goTo({ line, column }: TextProblem): void {
    const before = this.#area.value.split("\n").slice(0, line - 1);
    const offset = before.reduce((sum, text) => sum + text.length + 1, column - 1);
    this.#area.setSelectionRange(offset, offset);
    this.#area.focus({ preventScroll: true });
    byId("show-lines").children[line - 1]?.scrollIntoView({ block: "nearest" });
  }
}
