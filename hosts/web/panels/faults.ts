import { hex } from "../../../modules/base/names.js";
import { type FaultKind, FAULTS } from "../../../modules/emulator/chips/faults.js";
import type { Status } from "../../../modules/robot/status.js";
import { button, byId, choice, element, setText } from "../dom.js";
import type { Message } from "../../../client/browser.js";
import type { Panel, Target } from "./panel.js";

const EVENTS_KEPT = 40;

const MEANINGS: Record<FaultKind, string> = {
  undervoltage: "The supply sags.",
  overheat: "The die is too hot.",
  nack: "It does not answer.",
  "power-cycle": "It loses all its settings.",
  corrupt: "Its levels turn to noise.",
  "intn-stuck": "It holds INTN low.",
};

/** Each chip's health, a button for each fault of the emulated board, and the robot's events. */
export class FaultsPanel implements Panel {
  #badges: HTMLElement[] = [];

  attach(target: Target): void {
    const { chips } = target.status;
    this.#badges = chips.map(() => element("span", { class: "badge" }));
    byId("chips").replaceChildren(
      ...chips.map(({ chip, kind, address }, index) =>
        choice(
          "chip",
          index === 0,
          () => offerFaults(target, index),
          element("b", {}, chip),
          this.#badges[index],
          element("small", {}, `${kind} · ${hex(address)}`),
        ),
      ),
    );
    byId("events").replaceChildren();
    byId("faults-note").hidden = !target.real;
    offerFaults(target, 0);
  }

  status({ chips }: Status): void {
    this.#badges.forEach((badge, index) => {
      setText(badge, (badge.dataset.health = chips[index]?.health ?? "missing"));
    });
  }

  event({ event, ...fields }: Message): void {
    // Each of the page's own commands ends at some time, which is no news.
    if (event === "done") return;
    const { chip, ...rest } = fields;
    const details = Object.entries(rest)
      .filter(([key]) => key !== "bus" && key !== "address")
      .map(([key, value]) => (typeof value === "string" ? value : `${key} ${value}`));
    const list = byId("events");
    list.prepend(
      element(
        "li",
        { "data-event": String(event) },
        element("time", {}, new Date().toLocaleTimeString("en-GB")),
        element("b", {}, String(event)),
        element("span", {}, [chip ?? [], details].flat().join(" · ")),
      ),
    );
    list.children[EVENTS_KEPT]?.remove();
  }
}

function offerFaults({ emulator, real, status }: Target, index: number): void {
  const { kind, bus, address } = status.chips[index];
  const possible = real ? [] : emulator.emulated.chips[index].facts.faults;
  byId("faults").replaceChildren(
    ...FAULTS.map((fault) => {
      const disabled = !possible.includes(fault);
      const made = button(fault, { disabled }, () => {
        const ms = Number(byId<HTMLSelectElement>("fault-length").value);
        emulator.fault({ fault, bus, address, for: ms });
      });
      const meaning = disabled && !real ? `Not on an ${kind}.` : MEANINGS[fault];
      made.append(" ", element("small", {}, meaning));
      return made;
    }),
  );
}
