/** The user's files, in and out of the page. Nothing is uploaded. */
import { decodeText } from "../shared/text/decode.js";
import { byId, element } from "./dom.js";
import { complain, dismiss } from "./notice.js";

/** Far more than any board, show or states file. A video, picked by mistake, would hang the page. */
const LARGEST_KB = 512;

/** Makes a button open a file. What `use` throws is shown. */
export function onOpen(buttonId: string, use: (text: string, name: string) => void): void {
  const input = element("input", { type: "file", accept: ".json,.jsonc,.txt", hidden: true });
  byId(buttonId).after(input);
  byId(buttonId).onclick = () => input.click();
  input.onchange = async () => {
    const file = input.files?.[0];
    // Or the same file, once mended, could not be opened again.
    input.value = "";
    if (!file) return;
    try {
      if (file.size > LARGEST_KB * 1024) {
        throw new Error(`${file.name}: this is over ${LARGEST_KB} KB, more than the studio opens`);
      }
      dismiss();
      use(decodeText(new Uint8Array(await file.arrayBuffer()), file.name), file.name);
    } catch (error) {
      complain(error);
    }
  };
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  element("a", { href, download: name }).click();
  URL.revokeObjectURL(href);
}
