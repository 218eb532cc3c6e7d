import type { Command } from "../../../client/browser.js";
import { findName, quote, sameName } from "../../../modules/base/names.js";
import { definitionCommands, statesCommands } from "../../../modules/control/definition-lines.js";
import type { Show, Shows } from "../../../modules/robot/shows/show.js";
import { STATES } from "../../../modules/robot/shows/states.js";
import type { DefinitionKind } from "../../../modules/robot/store/definition.js";
import type { Inventory } from "../../../modules/robot/store/store.js";
import { button, byId, element, keepingFocus, setText } from "../dom.js";
import { complain } from "../notice.js";
import type { Panel, Target } from "../panels/panel.js";
import type { Desk } from "./desk.js";
import { objectionTo, type Piece, type Review } from "./review.js";

/** A piece, and the states of its file that it leads to. */
function withFollowers(piece: Piece, { kind, pieces }: Review): Piece[] {
  const chain = [piece];
  for (const { sketch } of chain) {
    const next = pieces.find(({ name }) => sameName(String(sketch?.next), name));
    if (kind === "state" && next && !chain.includes(next)) chain.push(next);
  }
  return chain;
}

function commandsFor(kind: DefinitionKind, pieces: readonly Piece[]): Command[] {
  // The definition has a name, and the show's own would only take room.
  const shows = pieces.map(
    ({ name, show }) => [name, { ...show, name: undefined } as Show] as const,
  );
  if (kind === "state") return statesCommands(Object.fromEntries(shows) as Shows);
  return shows.flatMap(([name, show]) => definitionCommands(kind, name, show));
}

/** Sends designs to the robot's storage, and shows what that holds. */
export class Keeper implements Panel {
  readonly #desk: Desk;
  readonly #starts = byId<HTMLInputElement>("keep-start");
  #target!: Target;
  #busy = false;
  #subject = "";

  constructor(desk: Desk) {
    this.#desk = desk;
    byId("keep").onclick = () => {
      const { piece, review } = desk;
      this.#work(() => this.#keep(piece ? withFollowers(piece, review) : []));
    };
    byId("keep-all").onclick = () => this.#work(() => this.#keep(desk.review.pieces));
    desk.listen(() => {
      const { many, kind } = desk.review;
      byId("keep-all").hidden = !many;
      byId("keep-start-label").hidden = kind !== "state";
      // Whoever retouches "error", or one state of many, does not want the robot to start in it.
      const isNew = !many && !findName(desk.piece?.name ?? "", Object.keys(STATES));
      const subject = `${desk.subject} ${isNew}`;
      if (subject !== this.#subject) [this.#subject, this.#starts.checked] = [subject, isNew];
    });
  }

  attach(target: Target): void {
    this.#target = target;
    setText(byId("keep-note"), "");
    void this.#list();
  }

  catalog(): void {
    if (!this.#busy) void this.#list();
  }

  /** One at a time: the robot gathers the parts of a single definition. */
  #work(act: () => Promise<string | undefined>): void {
    if (this.#busy) return;
    this.#busy = true;
    setText(byId("keep-note"), "");
    void act()
      .then((outcome = "") => setText(byId("keep-note"), outcome), complain)
      .finally(() => {
        this.#busy = false;
        return this.#list();
      });
  }

  /** The session reports what the robot refuses. */
  async #keep(pieces: readonly Piece[]): Promise<string | undefined> {
    const { send, real } = this.#target;
    const { piece, review } = this.#desk;
    const { kind } = review;
    const wrong = pieces.find(({ show }) => !show);
    if (!piece) throw new Error("There is nothing to keep: this file holds no readable design.");
    if (wrong) throw new Error(`Nothing was sent. ${objectionTo(wrong)}`);
    const { name } = piece;
    const starts = kind === "state" && this.#starts.checked;
    if (!(await this.#store(commandsFor(kind, pieces), starts ? name : undefined))) return;

    // What was tried under Effect would lie over it.
    await send({ cmd: "stop", zone: "all" }, "stop all");
    await send({ cmd: kind === "warning" ? "warn" : kind, name }, "kept");
    const who = real ? "The robot keeps" : "Until a reload, the emulator keeps";
    const what = pieces.length > 1 ? `${pieces.length} ${kind}s` : `the ${kind} ${quote(name)}`;
    return `${who} ${what}${starts ? `, and starts in ${quote(name)}` : ""}.`;
  }

  /** Sends the commands, and saves. Says whether all went through. */
  async #store(commands: readonly Command[], start?: string): Promise<boolean> {
    const { send, ask } = this.#target;
    const before = await ask<Inventory>({ cmd: "definitions" });
    if (!before) throw new Error("This robot keeps no designs: it is silent, or older than 0.2.");
    const overwrite = before.storage === "damaged" || before.storage === "newer";
    const found = before.storage === "newer" ? "a later firmware's data" : "damaged data";
    if (overwrite && !confirm(`The robot's storage holds ${found}. Write over it?`)) return false;
    for (const command of commands) {
      if (!(await send(command, "define"))) return false;
    }
    // Left out, `start` would be the present mood. Forgetting may have taken the old one away.
    const after = await ask<Inventory>({ cmd: "definitions" });
    const save = { cmd: "save", start: start ?? (after ?? before).start, overwrite };
    return (await send(save, "save")) !== undefined;
  }

  async #list(): Promise<void> {
    const kept = await this.#target.ask<Inventory>({ cmd: "definitions" });
    byId("room").hidden = !kept;
    const items = (kept?.definitions ?? []).map(({ kind, name, bytes, error }) => {
      const isStart = kind === "state" && name === kept?.start;
      const facts = [kind, `${bytes} bytes`, isStart ? "starts the robot" : [], error ?? []];
      const forget = button(
        "Forget",
        { class: "small", "aria-label": `Forget the ${kind} ${name}` },
        () =>
          this.#work(async () => {
            // The robot does not forget a warning that is up.
            if (kind === "warning") await this.#target.ask({ cmd: "clear", name });
            const done = await this.#store([{ cmd: "forget", kind, name }]);
            return done ? `The ${kind} ${quote(name)} is forgotten.` : undefined;
          }),
      );
      const about = element("small", {}, facts.flat().join(" · "));
      return element("li", {}, element("b", {}, name), about, forget);
    });
    keepingFocus(byId("on-robot"), () => byId("kept").replaceChildren(...items));
    if (!kept) return;
    const { bytes, room, unsaved } = kept;
    Object.assign(byId("room-meter"), { max: bytes + room, value: bytes });
    const remark = unsaved ? "; not all is saved" : "";
    setText(byId("room-text"), `${room} of ${bytes + room} bytes left${remark}`);
  }
}
