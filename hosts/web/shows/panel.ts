import { LINE_LIMITS } from "../../../modules/control/limits.js";
import { STATES } from "../../../modules/robot/shows/states.js";
import { button, byId, setText } from "../dom.js";
import { download, onOpen } from "../files.js";
import type { Command } from "../../../client/browser.js";
import { fit } from "../../../client/fit.js";
import { complain } from "../notice.js";
import type { CommandView } from "../panels/command.js";
import type { Panel, Target } from "../panels/panel.js";
import type { EffectPanel } from "../panels/effect.js";
import type { StagePanel } from "../stage/panel.js";
import { Drafts } from "./drafts.js";
import { Editor } from "./editor.js";
import { addStep, changeStep } from "./edits.js";
import { History } from "./history.js";
import { keep } from "./keeper.js";
import { momentsOf } from "./moment.js";
import { type Review, review } from "./review.js";
import { Timeline } from "./timeline.js";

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

function turnTo(tab: string): void {
  byId(tab).click();
  byId(tab).focus();
}

/** The show editor, with its files. */
export class ShowPanel implements Panel {
  readonly #view: CommandView;
  readonly #drafts = new Drafts(STARTER, () => this.#draw());
  readonly #editor: Editor;
  readonly #timeline = new Timeline(
    (change) => this.#edit(change),
    (index) => this.#openStep(index),
  );
  readonly #effect: EffectPanel;
  readonly #histories = new Map<string, History>();
  readonly #files = byId<HTMLSelectElement>("drafts");
  #target: Target | undefined;
  #review: Review = { problems: [] };

  constructor(view: CommandView, effect: EffectPanel, stage: StagePanel) {
    this.#effect = effect;
    const drafts = this.#drafts;
    const drawing =
      <Args extends unknown[]>(act: (...args: Args) => void) =>
      (...args: Args): void => {
        act(...args);
        this.#draw();
      };
    this.#view = view;
    const edit = (text: string): void => this.#edit(() => text, true);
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
      if (unsaved && !confirm(`Discard the unsaved changes in ${name}?`)) return;
      drafts.closeCurrent();
      this.#histories.delete(name);
    });
    byId("add-step").onclick = () => {
      turnTo("show-tab");
      if (this.#review.show) this.#edit((text) => addStep(text, effect.step));
      else complain("The step was not added: mend the show's mistakes first.");
    };
    this.#offerStates(open);
    this.#offerUndo();
    this.#offerScrub(stage);
    byId("keep").onsubmit = (event) => {
      event.preventDefault();
      const { show, problems } = this.#review;
      if (!show) this.#editor.goTo(problems[0]);
      else if (this.#target) void keep(this.#target, show);
    };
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

  #offerStates(open: (text: string, name: string) => void): void {
    for (const [name, show] of Object.entries(STATES)) {
      const act = (): void => open(`${JSON.stringify(show, null, 2)}\n`, `${name}.json`);
      byId("from-state").append(button(name, { "aria-label": `Start from ${name}` }, act));
    }
  }

  /** The picture stands at the chosen moment for as long as the slider has the focus. */
  #offerScrub(stage: StagePanel): void {
    const slider = byId<HTMLInputElement>("scrub");
    let colorsAt: ReturnType<typeof momentsOf> | undefined;
    slider.oninput = () => {
      const { show } = this.#review;
      if (!show || !this.#target) return;
      slider.focus();
      colorsAt ??= momentsOf(this.#target.emulator.setup, show);
      stage.held = colorsAt(slider.valueAsNumber);
    };
    slider.onblur = () => (stage.held = colorsAt = undefined);
  }

  #openStep(index: number): void {
    const changes = this.#effect.load({ ...this.#review.show?.steps[index] });
    const update = byId("update-step");
    turnTo("effect-tab");
    update.hidden = false;
    update.onclick = () => {
      turnTo("show-tab");
      this.#edit((text) => changeStep(text, index, changes()));
    };
  }

  #offerUndo(): void {
    const travel = (way: "undo" | "redo"): void =>
      this.#write(this.#history[way](this.#drafts.current.text));
    byId("undo").onclick = () => travel("undo");
    byId("redo").onclick = () => travel("redo");
    addEventListener("keydown", (event) => {
      // The text area has an undo of its own.
      if (byId("show-panel").hidden || event.target === byId("show-text")) return;
      if (event.key.toLowerCase() !== "z" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      travel(event.shiftKey ? "redo" : "undo");
    });
  }

  get #history(): History {
    const { name } = this.#drafts.current;
    const history = this.#histories.get(name) ?? new History();
    this.#histories.set(name, history);
    return history;
  }

  #edit(change: (text: string) => string, typing = false): void {
    const { text } = this.#drafts.current;
    const changed = change(text);
    if (changed !== text) this.#history.record(text, typing);
    this.#write(changed);
  }

  #write(text: string): void {
    if (text !== this.#drafts.current.text) this.#drafts.change({ text, unsaved: true });
    this.#draw();
  }

  #draw(): void {
    if (!this.#target) return;
    const { current, all, endangered } = this.#drafts;
    const { show, problems } = (this.#review = review(current.text, this.#target));
    this.#editor.show(current.text, problems);
    this.#timeline.show(show);
    // After any change, the step that was opened may lie elsewhere.
    byId("update-step").hidden = true;
    byId<HTMLButtonElement>("undo").disabled = this.#history.past.length === 0;
    byId<HTMLButtonElement>("redo").disabled = this.#history.future.length === 0;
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
