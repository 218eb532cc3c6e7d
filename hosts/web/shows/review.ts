/** From the editor's text to a show that this robot would take, or to its mistakes. */
import { FileError } from "../../../modules/base/file-error.js";
import { findName, unknownName } from "../../../modules/base/names.js";
import { checkShow } from "../../../modules/robot/shows/check.js";
import { PREVIOUS, type Show } from "../../../modules/robot/shows/show.js";
import { InputError, TextError, type TextProblem } from "../../shared/text/input-error.js";
import { parseJson, readOne } from "../../shared/text/json.js";
import { type Profile, zoneNames } from "../link/introduce.js";

export interface Review {
  /** Without the keys that are only for readers, which would take room on the wire. */
  readonly show?: Show;
  readonly problems: readonly TextProblem[];
}

function check(json: unknown, { effects, catalog }: Profile): Show {
  const show = checkShow(json, effects, zoneNames(catalog));
  const states = [...catalog.states, PREVIOUS];
  if (show.next === undefined || findName(show.next, states)) return show;
  throw new FileError([{ path: ["next"], message: unknownName("state", show.next, states) }]);
}

export function review(text: string, robot: Profile): Review {
  try {
    const show = { ...readOne(parseJson(text, "show"), (json) => check(json, robot)) };
    delete show.$schema;
    delete show.description;
    return { show, problems: [] };
  } catch (error) {
    if (error instanceof TextError) return { problems: error.problems };
    if (!(error instanceof InputError)) throw error;
    return { problems: [{ line: 1, column: 1, message: error.message }] };
  }
}
