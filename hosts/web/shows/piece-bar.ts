/** Says what a file holds; chooses, names and removes the pieces of a states file. */
import { messageOf } from "../../../modules/base/check.js";
import { quote, sameName } from "../../../modules/base/names.js";
import { checkTitle, type DefinitionKind } from "../../../modules/robot/store/definition.js";
import { byId } from "../dom.js";
import { complain, dismiss } from "../notice.js";
import type { Desk } from "./desk.js";
import { renameKey, setValue } from "./edits.js";
import type { Piece } from "./review.js";

/** The states that lead to the renamed one follow it. */
function rename(desk: Desk, piece: Piece, name: string): void {
  const { many, kind, pieces } = desk.review;
  if (!many) return desk.set({ name: checkTitle(name) });
  const other = pieces.find((it) => it !== piece && sameName(it.name, name));
  if (other || name === "$schema") throw new Error(`the file has ${quote(name)} already`);
  const leading = pieces.filter(
    ({ sketch }) => kind === "state" && sameName(String(sketch?.next), piece.name),
  );
  desk.edit((text) => {
    const led = leading.reduce((now, { path }) => setValue(now, [...path, "next"], name), text);
    return renameKey(led, piece.path, checkTitle(name));
  });
}

export function startPieceBar(desk: Desk): void {
  const kinds = byId<HTMLSelectElement>("kind");
  const list = byId<HTMLSelectElement>("pieces");
  const name = byId<HTMLInputElement>("piece-name");
  kinds.onchange = () => {
    desk.manage((drafts) => drafts.change({ kind: kinds.value as DefinitionKind }));
  };
  list.onchange = () => desk.choose(list.value);
  name.onchange = () => {
    const { piece } = desk;
    if (!piece) return;
    try {
      rename(desk, piece, name.value.trim());
      dismiss();
    } catch (error) {
      name.value = piece.name;
      complain(`The name stays ${quote(piece.name)}: ${messageOf(error)}.`);
    }
  };
  byId("remove-piece").onclick = () => {
    const { piece } = desk;
    if (piece) desk.edit((text) => setValue(text, piece.path, undefined));
  };

  desk.listen(() => {
    const { piece, review, drafts } = desk;
    kinds.value = review.kind;
    kinds.disabled = drafts.file !== undefined;
    list.replaceChildren(
      ...review.pieces.map(
        (it) => new Option(it.show ? it.name : `${it.name} (!)`, it.name, false, it === piece),
      ),
    );
    byId("many").hidden = !review.many;
    byId("remove-piece").ariaDisabled = String(!piece);
    if (name.dataset.shown !== piece?.name) name.value = name.dataset.shown = piece?.name ?? "";
    name.disabled = !piece?.sketch || drafts.file?.name !== undefined;
  });
}
