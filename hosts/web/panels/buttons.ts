import { byId, element } from "../dom.js";
import type { Panel, Target } from "./panel.js";

/** The emulated board's buttons. Each is down for as long as it is held. */
export class ButtonsPanel implements Panel {
  attach({ emulator: { emulated }, real }: Target): void {
    const controls = (real ? [] : (emulated.board.buttons ?? [])).map(({ name }) => {
      const control = element("button", {}, name);
      const hold = (down: boolean): void => emulated.press(name, down);
      control.onpointerdown = () => hold(true);
      control.onpointerup = control.onpointerleave = control.onblur = () => hold(false);
      control.onkeydown = control.onkeyup = ({ key, type }) => {
        if (key === " " || key === "Enter") hold(type === "keydown");
      };
      return control;
    });
    byId("buttons").replaceChildren(...controls);
    byId("buttons").hidden = byId("buttons-title").hidden = controls.length === 0;
  }
}
