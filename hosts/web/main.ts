/** The studio page. */
import { resolveBoard } from "../../modules/robot/board/resolve.js";
import { parseJson, readOne } from "../shared/text/json.js";
import { Connection } from "./connection.js";
import { byId } from "./dom.js";
import { onOpen } from "./files.js";
import { complain, dismiss } from "./notice.js";
import { ButtonsPanel } from "./panels/buttons.js";
import { CommandView } from "./panels/command.js";
import { EffectPanel } from "./panels/effect.js";
import { FaultsPanel } from "./panels/faults.js";
import { MetersPanel } from "./panels/meters.js";
import { StatesPanel } from "./panels/states.js";
import { TrafficPanel } from "./panels/traffic.js";
import { followProject } from "./project.js";
import { ShowPanel } from "./shows/panel.js";
import { StagePanel } from "./stage/panel.js";
import { startTabs } from "./tabs.js";

addEventListener("error", ({ message }) => complain(message));
addEventListener("unhandledrejection", ({ reason }) => complain(reason));
byId("notice-close").onclick = dismiss;
startTabs(byId("tabs"));

const command = new CommandView();
const effect = new EffectPanel(command);
const stage = new StagePanel();
const design = await followProject((saved) => (connection.design = saved));
const connection: Connection = new Connection(design, [
  stage,
  new MetersPanel(),
  new TrafficPanel(),
  new StatesPanel(command),
  new ButtonsPanel(),
  effect,
  new ShowPanel(command, effect, stage),
  new FaultsPanel(),
]);

onOpen("open-board", (text, name) => {
  const json = parseJson(text, name);
  if ("steps" in Object(json.value)) throw new Error(`${name}: this is a show; open it under Show`);
  connection.board = readOne(json, resolveBoard);
});
