/** The user's project, as the studio's server has it. */
import { messageOf } from "../../modules/base/check.js";
import { withPlaces } from "../shared/places.js";
import * as api from "../shared/project-api.js";
import { type DesignFile, type ProjectNews, type Save, SAVE_PATH } from "../shared/project-news.js";
import type { Setup } from "../shared/setup.js";
import { complain, dismiss } from "./notice.js";

const ASK_EVERY = 500;

/** All that the page's emulator runs. */
export type Design = Omit<Setup, "drivers">;

async function fetchJson<Value>(name: string): Promise<Value> {
  return (await fetch(name)).json();
}

async function load({ revision, data, places = [] }: ProjectNews): Promise<Design> {
  const board = await fetchJson<Design["board"]>("board.json");
  if (!data) return { board };
  const address = `/project.js?${revision}`;
  const project = (await import(address)).default(api);
  const blame = (error: unknown): Error => {
    const line = Number(/project\.js\?\d+:(\d+)/.exec(String(Object(error).stack))?.[1]);
    const placed = new Error(`${places[line - 1] ?? "The project"}: ${messageOf(error)}`);
    // At once: the first frame is drawn before the page listens to the robot.
    complain(placed);
    return placed;
  };
  return { board, ...data, ...withPlaces(project, blame) };
}

export interface ProjectListener {
  /** Gets each design after the first. */
  onDesign(design: Design): void;
  /** Gets the files at once, and whenever one has changed. */
  onFiles(project: string, files: readonly DesignFile[]): void;
}

/** Gives the design as it is now. A mistake in a later one is shown. */
export async function followProject({ onDesign, onFiles }: ProjectListener): Promise<Design> {
  let known = await fetchJson<ProjectNews>("project.json");
  const follow = async (): Promise<void> => {
    // The page goes on without its server.
    const news = await fetchJson<ProjectNews>("project.json").catch(() => known);
    const before = known;
    // A server with another project, or with none, is for a page that has been loaded from it.
    if (news.id === before.id) known = news;
    if (JSON.stringify(known.files) !== JSON.stringify(before.files)) tellFiles();
    if (known.revision !== before.revision) {
      dismiss();
      await load(known).then(onDesign).catch(complain);
    }
    if (known.error && known.error !== before.error) complain(known.error);
    setTimeout(follow, ASK_EVERY);
  };
  const tellFiles = (): void => onFiles(known.id as string, known.files);
  const design = await load(known);
  if (known.error) complain(known.error);
  if (known.id !== undefined) {
    tellFiles();
    setTimeout(follow, ASK_EVERY);
  }
  return design;
}

/** Throws what the server has against it. */
export async function saveToProject(save: Save): Promise<void> {
  const answer = await fetch(SAVE_PATH, { method: "PUT", body: JSON.stringify(save) }).catch(() => {
    throw new Error(`${save.path} was not saved: the studio's server does not answer.`);
  });
  if (!answer.ok) throw new Error((await answer.text()).trim());
}
