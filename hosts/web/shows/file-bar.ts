/** Chooses, opens, saves and closes files. */
import { byId, element, setText } from "../dom.js";
import { download, onOpen } from "../files.js";
import { complain, dismiss } from "../notice.js";
import { saveToProject } from "../project.js";
import type { Desk } from "./desk.js";
import { type Draft, fileText } from "./drafts.js";
import { objectionTo } from "./review.js";

function optionOf([key, { name, unsaved }]: [string, Draft]): HTMLOptionElement {
  return new Option(unsaved ? `${name} (unsaved)` : name, key);
}

/** Whether someone else has changed the project's file under unsaved work. */
function isOvertaken({ drafts: { file, current } }: Desk): boolean {
  return file !== undefined && file.text !== current.base;
}

function downloadCopy({ drafts: { current } }: Desk): void {
  download(current.name.replace(/.*\//, ""), fileText(current));
}

async function save(desk: Desk): Promise<void> {
  const { key, current, file } = desk.drafts;
  if (!file) {
    downloadCopy(desk);
    return desk.manage((drafts) => drafts.change({ unsaved: false }));
  }
  const wrong = desk.review.pieces.find(({ show }) => !show);
  if (wrong) throw new Error(`${file.path} was not saved. ${objectionTo(wrong)}`);
  let base = current.base as string;
  if (isOvertaken(desk)) {
    const question = `${file.path} has changed on disk. Save over it? What is there now stays open here, as a copy.`;
    if (!confirm(question)) return;
    base = file.text;
    desk.manage((drafts) => drafts.setAside({ ...current, text: base, unsaved: true }));
  }
  const text = fileText(current);
  await saveToProject({ project: file.project, path: file.path, base, text });
  dismiss();
  desk.manage((drafts) => drafts.saved(key, text));
}

function close(desk: Desk): void {
  const { name, unsaved } = desk.drafts.current;
  if (unsaved && !confirm(`Discard the unsaved changes in ${name}?`)) return;
  desk.manage((drafts) => drafts.closeCurrent());
}

function draw(desk: Desk): void {
  const { key, all, file, current, endangered } = desk.drafts;
  const own = all.filter(([, { base }]) => base !== undefined).map(optionOf);
  const loose = all.filter(([, { base }]) => base === undefined).map(optionOf);
  const groups = [
    element("optgroup", { label: "The project's" }, ...own),
    element("optgroup", { label: "In this browser" }, ...loose),
  ].filter(({ children }) => children.length > 0);
  const list = byId<HTMLSelectElement>("drafts");
  list.replaceChildren(...(own.length > 0 ? groups : loose));
  list.value = key;

  byId("save-show").title = file
    ? `Write ${file.path} in the project (Ctrl+S)`
    : "Download (Ctrl+S)";
  byId("download-show").hidden = !file;
  setText(byId("close-show"), file ? "Revert" : "Close");
  byId("close-show").ariaDisabled = String(file !== undefined && !current.unsaved);
  const notes = [
    isOvertaken(desk) ? `${current.name} has changed on disk. Revert takes that version.` : [],
    endangered.size > 0 ? "The browser will not store your changes: save them." : [],
  ];
  setText(byId("file-note"), notes.flat().join(" "));
}

export function startFileBar(desk: Desk): void {
  const list = byId<HTMLSelectElement>("drafts");
  list.onchange = () => desk.manage((drafts) => drafts.select(list.value));
  onOpen("open-show", (text, name) => desk.manage((drafts) => drafts.open(name, text)));
  byId("save-show").onclick = () => save(desk).catch(complain);
  byId("download-show").onclick = () => downloadCopy(desk);
  byId("close-show").onclick = () => close(desk);
  addEventListener("keydown", (event) => {
    if (byId("show-panel").hidden || event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    byId("save-show").click();
  });
  addEventListener("beforeunload", (event) => {
    if (desk.drafts.endangered.size > 0) event.preventDefault();
  });
  desk.listen(() => draw(desk));
}
