/** Gives what a project's code throws while it runs the file and line that it came from. */
import type { Effect } from "../../modules/effects/effect.js";
import type { Logic, Project } from "../../project.js";

export type Blame = (error: unknown) => Error;

function blaming<Owner extends object>(owner: Owner, names: (keyof Owner)[], blame: Blame): Owner {
  const copy = { ...owner };
  for (const name of names) {
    const call = owner[name];
    if (typeof call !== "function") continue;
    const blamed = (...values: unknown[]): unknown => {
      try {
        return call.apply(owner, values);
      } catch (error) {
        throw blame(error);
      }
    };
    copy[name] = blamed as Owner[keyof Owner];
  }
  return copy;
}

export function withPlaces(project: Project, blame: Blame): { effects?: Effect[]; logic: Logic } {
  return {
    effects: project.effects?.map((effect) => blaming(effect, ["color", "draw", "next"], blame)),
    logic: blaming(project, ["onEvent"], blame),
  };
}
