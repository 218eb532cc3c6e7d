/** The keys and indices that lead from the top of a JSON file to one value. */
export type Path = readonly (string | number)[];

export interface Problem {
  readonly path: Path;
  /** What is wrong there, and the cure. */
  readonly message: string;
}

/** A path as a script would write it: `chips[1].address`. */
export function formatPath(path: Path): string {
  return path
    .map((step, index) => (typeof step === "number" ? `[${step}]` : index > 0 ? `.${step}` : step))
    .join("");
}

/** All that is wrong with a parsed file. A host that has the text turns the paths into lines. */
export class FileError extends Error {
  override readonly name = "FileError";
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(
      problems
        .map(({ path, message }) => (path.length > 0 ? `${formatPath(path)}: ${message}` : message))
        .join("\n"),
    );
    this.problems = problems;
  }
}
