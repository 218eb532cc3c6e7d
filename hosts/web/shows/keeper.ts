import { definitionCommands } from "../../../modules/control/definition-lines.js";
import type { Show } from "../../../modules/robot/shows/show.js";
import type { DefinitionKind } from "../../../modules/robot/store/definition.js";
import { byId, setText } from "../dom.js";
import type { Target } from "../panels/panel.js";

/** Defines the show as the form says, and saves it. The session reports what the robot refuses. */
export async function keep({ send, real }: Target, show: Show): Promise<void> {
  const kind = byId<HTMLSelectElement>("keep-kind").value as DefinitionKind;
  const name = byId<HTMLInputElement>("keep-name").value;
  setText(byId("keep-note"), "");
  for (const command of definitionCommands(kind, name, show)) {
    if (!(await send(command, "define"))) return;
  }
  const kept = await send({ cmd: "definitions" }, "definitions");
  // Without `start`, the present mood would become the one that the robot starts in.
  if (!kept || !(await send({ cmd: "save", start: kept.start }, "save"))) return;
  const where = real ? "The robot keeps" : "Until a reload, the emulator keeps";
  setText(
    byId("keep-note"),
    `${where} the ${kind} "${name}". ${kept.bytes} bytes are used, and ${kept.room} are left.`,
  );
  await send({ cmd: kind === "warning" ? "warn" : kind, name }, "show");
}
