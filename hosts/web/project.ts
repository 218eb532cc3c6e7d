/** The user's project, as the studio's server has it. */
import { messageOf } from "../../modules/base/check.js";
import { withPlaces } from "../shared/places.js";
import * as api from "../shared/project-api.js";
import type { ProjectNews } from "../shared/project-news.js";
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

/** Gives the design as it is now. `onSave` gets each later one; a mistake in one is shown. */
export async function followProject(onSave: (design: Design) => void): Promise<Design> {
  let known = await fetchJson<ProjectNews>("project.json");
  const follow = async (): Promise<void> => {
    // The page goes on without its server.
    const news = await fetchJson<ProjectNews>("project.json").catch(() => known);
    const before = known;
    known = news;
    if (news.revision !== before.revision) {
      dismiss();
      await load(news).then(onSave).catch(complain);
    }
    if (news.error && news.error !== before.error) complain(news.error);
    setTimeout(follow, ASK_EVERY);
  };
  const design = await load(known);
  if (known.error) complain(known.error);
  if (known.data) setTimeout(follow, ASK_EVERY);
  return design;
}
