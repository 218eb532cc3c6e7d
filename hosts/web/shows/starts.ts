/** The dialog that offers what a new design may start from. */
import { findName } from "../../../modules/base/names.js";
import type { Shows } from "../../../modules/robot/shows/show.js";
import { STATES } from "../../../modules/robot/shows/states.js";
import { WARNINGS } from "../../../modules/robot/shows/warnings.js";
import {
  DEFINITION_KINDS,
  type DefinitionKind,
  shelfOf,
} from "../../../modules/robot/store/definition.js";
import { button, byId, element, setText } from "../dom.js";
import { complain } from "../notice.js";
import type { Target } from "../panels/panel.js";
import type { Desk } from "./desk.js";
import { setValue } from "./edits.js";
import { format } from "./format.js";
import { review } from "./review.js";

const EMPTY = { version: 1, steps: [] };
const BUILT_IN: Record<DefinitionKind, Shows> = { state: STATES, warning: WARNINGS, show: {} };

type Start = (name: string, kind: DefinitionKind, value: object) => void;

/** The robot's own version, which may be its project's or a kept one. Old firmware cannot tell. */
async function copyOf({ ask }: Target, kind: DefinitionKind, name: string): Promise<object> {
  const reply = await ask<{ show: object }>({ cmd: "definition", kind, name });
  const show = reply?.show ?? BUILT_IN[kind][name];
  if (show) return show;
  throw new Error(`The robot does not give its ${kind} "${name}" back. Open its file instead.`);
}

function addTo(desk: Desk): Start {
  return (wanted, _kind, value) => {
    const taken = desk.review.pieces.map(({ name }) => name);
    let name = wanted;
    for (let n = 2; findName(name, taken); n++) name = `${wanted}-${n}`;
    desk.edit((text) => setValue(text, [name], value));
    desk.choose(name);
  };
}

/** The name is written down where the file's would be another, as that of a second copy is. */
function openNew(desk: Desk): Start {
  return (name, kind, value) => {
    const named = "steps" in value ? { version: 1, name, ...value } : value;
    desk.manage((drafts) => drafts.add(`${name}.json`, `${format(named)}\n`, kind));
  };
}

/** `into` adds to the current file, where otherwise a new one is opened. */
export function offerStarts(desk: Desk, target: Target, into: boolean): void {
  const dialog = byId<HTMLDialogElement>("starts");
  const start = into ? addTo(desk) : openNew(desk);
  const kinds = into ? [desk.review.kind] : DEFINITION_KINDS;
  const offer = (text: string, label: string, act: () => unknown): HTMLElement =>
    button(text, { "aria-label": label }, () => {
      dialog.close();
      Promise.resolve(act()).catch(complain);
    });

  const empty = kinds.map((kind) =>
    offer(kind, `An empty ${kind}`, () => start(`my-${kind}`, kind, EMPTY)),
  );
  if (!into) {
    empty.push(offer("states file", "An empty states file", () => start("states", "state", {})));
  }
  const copies = kinds.map((kind): [string, HTMLElement[]] => [
    shelfOf(kind),
    target.catalog[shelfOf(kind)].map((name) =>
      offer(name, `Start from the ${kind} ${name}`, async () =>
        start(name, kind, await copyOf(target, kind, name)),
      ),
    ),
  ]);
  const open = desk.drafts.all.flatMap(([key, draft]) => {
    if (!into || key === desk.drafts.key) return [];
    const { kind, pieces } = review(draft, target);
    return pieces.flatMap(({ name, sketch }) => {
      const copy = { ...sketch, $schema: undefined, name: undefined };
      return sketch
        ? offer(name, `Copy ${name} from ${draft.name}`, () => start(name, kind, copy))
        : [];
    });
  });

  const rows: [string, HTMLElement[]][] = [["Empty", empty], ...copies, ["Open files", open]];
  setText(byId("starts-title"), into ? `Add to ${desk.drafts.current.name}` : "Start from");
  byId("start-rows").replaceChildren(
    ...rows
      .filter(([, buttons]) => buttons.length > 0)
      .flatMap(([title, buttons]) => [
        element("h2", {}, title),
        element("div", { class: "pills" }, ...buttons),
      ]),
  );
  byId("close-starts").onclick = () => dialog.close();
  dialog.showModal();
}
