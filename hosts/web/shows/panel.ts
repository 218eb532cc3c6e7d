import type { Command, Message } from "../../../client/browser.js";
import { fit } from "../../../client/fit.js";
import { LINE_LIMITS } from "../../../modules/control/limits.js";
import type { Values } from "../../../modules/effects/effect.js";
import { type EffectTable, effectTable } from "../../../modules/effects/table.js";
import { SHOW_LIMITS } from "../../../modules/robot/shows/show.js";
import type { Catalog, Status } from "../../../modules/robot/status.js";
import { button, byId, setText } from "../dom.js";
import type { Showing } from "../forms/frames-painter.js";
import { offerUndo } from "../history.js";
import { zoneNames } from "../link/introduce.js";
import { complain } from "../notice.js";
import type { CommandView } from "../panels/command.js";
import type { EffectPanel } from "../panels/effect.js";
import type { Panel, Target } from "../panels/panel.js";
import { GRID } from "./bar.js";
import { clipsOf, spanOf, telling, timeIn } from "./clips.js";
import type { Desk } from "./desk.js";
import { Editor } from "./editor.js";
import { lineOf } from "./edits.js";
import { startFileBar } from "./file-bar.js";
import { Inspector } from "./inspector.js";
import { startPieceBar } from "./piece-bar.js";
import { Player, tooLong } from "./player.js";
import { objectionTo } from "./review.js";
import { Settings } from "./settings.js";
import { offerStarts } from "./starts.js";
import { type Chart, Timeline } from "./timeline.js";

/** The Show tab: it joins the desk to its views, and to the player. */
export class ShowPanel implements Panel {
  readonly #desk: Desk;
  readonly #view: CommandView;
  readonly #effect: EffectPanel;
  readonly #editor: Editor;
  readonly #timeline: Timeline;
  readonly #inspector: Inspector;
  readonly #settings: Settings;
  readonly #player: Player;
  readonly #showHistory = offerUndo("show", (way) => this.#desk.travel(way));
  #target!: Target;
  #effects!: EffectTable;
  #chart: Chart | undefined;

  constructor(desk: Desk, view: CommandView, effect: EffectPanel) {
    [this.#desk, this.#view, this.#effect] = [desk, view, effect];
    this.#editor = new Editor(
      (text) => desk.edit(() => text),
      () => this.#play(),
    );
    this.#timeline = new Timeline(desk, {
      onAdd: (zone) => this.#add({ ...effect.request, zone }),
      onOpen: () => this.#inspector.focus(),
    });
    this.#inspector = new Inspector(desk, (frame) => this.#reveal(frame));
    this.#settings = new Settings(desk);
    this.#player = new Player(desk, view);
    startFileBar(desk);
    startPieceBar(desk);
    desk.listen(() => this.#draw());
    byId("new-show").onclick = () => offerStarts(desk, this.#target, false);
    byId("add-piece").onclick = () => offerStarts(desk, this.#target, true);
    byId("play-show").onclick = () => this.#play();
    byId("remove-step").onclick = () => this.#timeline.remove(desk.step as number);
    byId("add-step").onclick = () => {
      byId("show-tab").click();
      byId("show-tab").focus();
      this.#add(effect.request);
    };
  }

  attach(target: Target): void {
    this.#target = target;
    this.#effects = effectTable(target.effects);
    this.#player.attach(target);
    this.catalog(target.catalog);
  }

  detach(): void {
    this.#player.detach();
  }

  catalog(catalog: Catalog): void {
    this.#desk.robot = this.#target = { ...this.#target, catalog };
    const play = (name: string): void => {
      this.#view.show({ cmd: "show", name });
      void this.#target.send({ cmd: "show", name }, "show");
    };
    byId("robot-shows").hidden = catalog.shows.length === 0;
    byId("shows").replaceChildren(...catalog.shows.map((it) => button(it, {}, () => play(it))));
  }

  status(status: Status): void {
    this.#player.status(status);
  }

  event({ event }: Message): void {
    if (event === "ready") this.#player.attach(this.#target);
  }

  command(command: Command, subject: string): void {
    this.#player.yieldTo(command, subject);
  }

  frame(now: number): void {
    this.#player.frame(now);
  }

  #draw(): void {
    const { piece, review, drafts, history } = this.#desk;
    const { catalog } = this.#target;
    const sketch = piece?.sketch;
    this.#chart = undefined;
    if (sketch) {
      const clips = clipsOf(sketch, catalog, this.#effects);
      this.#chart = { zones: zoneNames(catalog), clips, span: spanOf(sketch, clips) };
      this.#settings.show(sketch, catalog, this.#chart.span);
    }
    // A text that is half typed leaves the last picture; a file without pieces has none.
    byId("design").hidden = review.many && !piece;
    byId("no-piece").hidden = !byId("design").hidden;
    byId("settings").inert = !sketch;
    this.#timeline.show(this.#chart);
    this.#inspector.show(this.#target);
    this.#editor.show(drafts.current.text, review.problems);
    const { step } = this.#desk;
    const within = step === undefined ? [] : ["steps", step];
    if (piece) this.#editor.reveal(lineOf(drafts.current.text, [...piece.path, ...within]));
    this.#showHistory(history);
    if (this.#chart) this.#player.follow(this.#chart.span);

    const show = piece?.show;
    const { bytes, excess } = fit({ cmd: "show", show });
    setText(byId("show-size"), show ? `${bytes} of ${LINE_LIMITS.bytes} bytes on the UART` : "");
    setText(byId("show-note"), excess ? tooLong(excess) : "");
  }

  /** At the playhead. */
  #add({ zone, effect, priority, ...rest }: Values): void {
    const sketch = this.#desk.piece?.sketch;
    if (!sketch) return complain("No step was added: there is no readable design to add it to.");
    const last = (timeIn(sketch.length) || Infinity) - 1;
    const at = Math.floor(Math.min(this.#player.ms + GRID / 2, last) / GRID) * GRID;
    const most = SHOW_LIMITS.stepPriority;
    const layer = priority && Math.max(-most, Math.min(most, priority as number));
    this.#effect.withdraw();
    this.#desk.addStep({ at: at || undefined, zone, effect, ...rest, priority: layer });
    this.#timeline.focus(this.#desk.step);
    this.#reveal();
  }

  /** Unless the piece plays, the robot holds a moment of the selected step. */
  #reveal(frame?: Showing): void {
    const { piece, step = -1 } = this.#desk;
    const clip = this.#chart?.clips[step];
    if (this.#player.playing || !this.#chart || !clip || !piece?.sketch) return;
    const { at, end } = clip;
    const fade = timeIn(piece.sketch.steps[step].fade ?? (at === 0 ? piece.sketch.fade : 0)) ?? 0;
    const shown = { from: at, plain: at + fade, until: Math.min(end, this.#chart.span) };
    this.#player.holdAt(telling(shown, this.#player.ms, frame));
  }

  #play(): void {
    const { piece, review } = this.#desk;
    if (piece?.show) this.#player.play();
    else if (piece?.sketch?.steps.length === 0) complain(objectionTo(piece));
    else if (review.problems.length > 0) this.#editor.goTo(review.problems[0]);
  }
}
