/** A mistake in what the user gave us. Show its message, with no stack, and exit with status 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** A mistake in a text. Lines and columns count from 1. */
export interface TextProblem {
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

/** More than a screen of these helps nobody. */
const MOST_SHOWN = 40;

/** Mistakes at known places of one file, each told as `file:line:column: message`. */
export class TextError extends InputError {
  readonly problems: readonly TextProblem[];

  constructor(file: string, problems: readonly TextProblem[]) {
    const sorted = [...problems].sort((a, b) => a.line - b.line || a.column - b.column);
    const lines = sorted
      .slice(0, MOST_SHOWN)
      .map(({ line, column, message }) => `${file}:${line}:${column}: ${message}`);
    if (sorted.length > MOST_SHOWN) lines.push(`${file}: and ${sorted.length - MOST_SHOWN} more`);
    super(lines.join("\n"));
    this.problems = sorted;
  }
}
