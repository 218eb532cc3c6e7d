/** Gives a tab list its behaviour: clicks, the arrow keys, Home and End. */
import { byId } from "./dom.js";
import { recall, remember } from "./storage.js";

const CHOSEN = "awlights.tab";

export function startTabs(list: HTMLElement): void {
  const tabs = [...list.querySelectorAll("button")];
  const select = (chosen: HTMLButtonElement): void => {
    remember(CHOSEN, chosen.id);
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute("aria-controls") as string).hidden = tab !== chosen;
    }
  };
  tabs.forEach((tab, index) => {
    const targets = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 };
    tab.onclick = () => select(tab);
    tab.onkeydown = (event) => {
      if (!(event.key in targets) || event.altKey) return;
      event.preventDefault();
      const next = tabs[(targets[event.key as keyof typeof targets] + tabs.length) % tabs.length];
      select(next);
      next.focus();
    };
  });
  select(tabs.find(({ id }) => id === recall(CHOSEN)) ?? tabs[0]);
}
