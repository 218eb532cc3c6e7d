import { LINE_LIMITS } from "../../../modules/control/limits.js";
import { button, byId, setText } from "../dom.js";
import { download, onOpen } from "../files.js";
import type { Command } from "../link/link.js";
import { fit } from "../link/wire.js";
import { complain } from "../notice.js";
import type { CommandView } from "../panels/command.js";
import type { Panel, Target } from "../panels/panel.js";
import { Drafts } from "./drafts.js";
import { Editor } from "./editor.js";
import { type Review, review } from "./review.js";

const STARTER = `{
  "version": 1,
  "name": "hello",
  "length": 4000,
  "fade": 300,
  "fallback": { "eyes": null, "chest": null },
  "steps": [
    { "zone": "all", "effect": "wipe", "color": "gold" },
    { "at": 1000, "zone": "eyes", "effect": "eye-blink", "period": 900 },
    { "at": 1000, "zone": "chest", "effect": "heartbeat" },
    { "at": 2500, "zone": "all", "effect": "rainbow", "fade": 400 }
  ]
}
`;

function tooLong(excess: string): string {
  return (
    `This show is too long for the UART: ${excess}. Only the emulator can play it. ` +
    "For a robot, shorten it, or save it and flash it with --show."
  );
}

/** The show editor, with its files. */
export class ShowPanel implements Panel {
  readonly #view: CommandView;
  readonly #drafts = new Drafts(STARTER, () => this.#draw());
  readonly #editor: Editor;
  readonly #files = byId<HTMLSelectElement>("drafts");
  #target: Target | undefined;
  #review: Review = { problems: [] };

  constructor(view: CommandView) {
    const drafts = this.#drafts;
    const drawing =
      <Args extends unknown[]>(act: (...args: Args) => void) =>
      (...args: Args): void => {
        act(...args);
        this.#draw();
      };
    this.#view = view;
    const edit = drawing((text: string) => drafts.change({ text, unsaved: true }));
    const open = drawing((text: string, name: string) => drafts.open(name, text));
    this.#editor = new Editor(edit, () => this.#play());
    onOpen("open-show", open);
    this.#files.onchange = drawing(() => drafts.select(this.#files.value));
    byId("new-show").onclick = drawing(() => drafts.create());
    byId("save-show").onclick = drawing(() => {
      download(drafts.current.name, drafts.current.text);
      drafts.change({ unsaved: false });
    });
    byId("close-show").onclick = drawing(() => {
      const { name, unsaved } = drafts.current;
      if (!unsaved || confirm(`Discard the unsaved changes in ${name}?`)) drafts.closeCurrent();
    });
    byId("play-show").onclick = () => this.#play();
    byId("stop-show").onclick = () => this.#send({ cmd: "stop-show" });
    addEventListener("beforeunload", (event) => {
      if (drafts.endangered.size > 0) event.preventDefault();
    });
  }

  attach(target: Target): void {
    this.#target = target;
    const { shows } = target.catalog;
    byId("built-in").hidden = shows.length === 0;
    byId("built-in-shows").replaceChildren(
      ...shows.map((name) => button(name, {}, () => this.#send({ cmd: "show", name }))),
    );
    this.#draw();
  }

  #draw(): void {
    if (!this.#target) return;
    const { current, all, endangered } = this.#drafts;
    const { show, problems } = (this.#review = review(current.text, this.#target));
    this.#editor.show(current.text, problems);
    this.#files.replaceChildren(
      ...all.map(({ name, unsaved }) => new Option(unsaved ? `${name} (unsaved)` : name, name)),
    );
    this.#files.value = current.name;

    const { bytes, excess } = fit({ cmd: "show", show });
    setText(byId("show-size"), show ? `${bytes} of ${LINE_LIMITS.bytes} bytes on the UART` : "");
    const notes = excess ? [tooLong(excess)] : [];
    if (endangered.size > 0) notes.push("The browser will not store your changes: save them.");
    setText(byId("show-note"), notes.join(" "));
  }

  #play(): void {
    const { show, problems } = this.#review;
    if (!show) return this.#editor.goTo(problems[0]);
    const command = { cmd: "show", show };
    const { excess } = fit(command);
    if (!excess) return this.#send(command);
    this.#view.show(command);
    if (this.#target?.real) complain(tooLong(excess));
    else this.#target?.emulator.playBuiltIn(show);
  }

  #send(command: Command): void {
    this.#view.show(command);
    void this.#target?.send(command, "show");
  }
}
