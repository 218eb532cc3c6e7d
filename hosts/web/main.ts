/** The studio page. */
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { parseJson, readOne } from "../shared/text/json.js";
import { Connection } from "./connection.js";
import { byId } from "./dom.js";
import { onOpen } from "./files.js";
import { watchGestures } from "./history.js";
import { complain, dismiss } from "./notice.js";
import { ButtonsPanel } from "./panels/buttons.js";
import { CommandView } from "./panels/command.js";
import { EffectPanel } from "./panels/effect.js";
import { FaultsPanel } from "./panels/faults.js";
import { MetersPanel } from "./panels/meters.js";
import { StatesPanel } from "./panels/states.js";
import { TrafficPanel } from "./panels/traffic.js";
import { followProject } from "./project.js";
import { Desk } from "./shows/desk.js";
import { Keeper } from "./shows/keeper.js";
import { ShowPanel } from "./shows/panel.js";
import { StagePanel } from "./stage/panel.js";
import { startTabs } from "./tabs.js";

addEventListener("error", ({ message }) => complain(message));
addEventListener("unhandledrejection", ({ reason }) => complain(reason));
byId("notice-close").onclick = dismiss;
startTabs(byId("tabs"));
watchGestures();

const command = new CommandView();
const effect = new EffectPanel(command);
const desk = new Desk();
const design = await followProject({
  onDesign: (saved) => (connection.design = saved),
  onFiles: (project, files) => desk.manage((drafts) => drafts.follow(project, files)),
});
const connection: Connection = new Connection(design, [
  new StagePanel(),
  new MetersPanel(),
  new TrafficPanel(),
  new StatesPanel(command),
  new ButtonsPanel(),
  effect,
  new ShowPanel(desk, command, effect),
  new Keeper(desk),
  new FaultsPanel(),
]);

onOpen("open-board", (text, name) => {
  const json = parseJson(text, name);
  const value = Object(json.value);
  if ("steps" in value) throw new Error(`${name}: this is a show; open it under Show`);
  if (Object.values(value).some((it) => "steps" in Object(it))) {
    throw new Error(`${name}: this is a states file; open it under Show`);
  }
  connection.board = readOne(json, resolveBoard);
});
