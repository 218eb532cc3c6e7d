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
    byId("show-lines").replaceChildren(
      ...this.#area.value.split("\n").map((line, index) => {
        const problem = problems.find((it) => it.line === index + 1);
        const parts = problem ? marked(line, problem) : [highlight(line)];
        return element("div", { class: problem && "wrong" }, ...parts);
      }),
    );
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

  goTo({ line, column }: TextProblem): void {
    const before = this.#area.value.split("\n").slice(0, line - 1);
    const offset = before.reduce((sum, text) => sum + text.length + 1, column - 1);
    this.#area.setSelectionRange(offset, offset);
    this.#area.focus({ preventScroll: true });
    byId("show-lines").children[line - 1]?.scrollIntoView({ block: "nearest" });
  }
}
