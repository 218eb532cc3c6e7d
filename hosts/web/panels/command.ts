import { byId, element } from "../dom.js";
import { highlight } from "../highlight.js";
import type { Command } from "../../../client/browser.js";
import { complain } from "../notice.js";
import { typescriptOf } from "./typescript.js";

const FORMS = { json: (command: Command) => JSON.stringify(command), typescript: typescriptOf };

/** What the last control stands for, as a line for the UART and as a call. */
export class CommandView {
  constructor() {
    for (const form of Object.keys(FORMS)) {
      const copy = byId(`copy-${form}`);
      copy.onblur = () => (copy.textContent = "Copy");
      copy.onclick = async () => {
        try {
          await navigator.clipboard.writeText(byId(form).textContent);
          copy.textContent = "Copied";
        } catch {
          getSelection()?.selectAllChildren(byId(form));
          complain("The browser does not let this page copy. The text is selected for you.");
        }
      };
    }
  }

  show(command: Command): void {
    for (const [form, write] of Object.entries(FORMS)) {
      byId(form).replaceChildren(highlight(write(command)));
      // A line of JSON has no spaces to break at.
      for (const key of byId(form).querySelectorAll(".token-key")) key.before(element("wbr"));
      byId(`copy-${form}`).textContent = "Copy";
    }
  }
}
