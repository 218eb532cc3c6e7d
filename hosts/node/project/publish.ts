/** A project as the studio's page fetches it, kept up to date as its files are saved. */
import type { ProjectNews } from "../../shared/setup.js";
import { InputError } from "../../shared/text/input-error.js";
import type { Loaded, ProjectWatch } from "./watch.js";

type Put = (path: string, type: string, body: string) => void;

export function publishProject(watch: ProjectWatch, first: Loaded, put: Put): void {
  let news: ProjectNews = { revision: 0, files: [] };
  const publish = (result: Loaded | InputError): void => {
    if (result instanceof InputError) {
      console.error(result.message);
      news = { ...news, error: result.message };
    } else {
      const { setup, project } = result;
      const { board, states, warnings, shows, state } = setup;
      const files = project?.files ?? [];
      news = {
        revision: news.revision + 1,
        files,
        places: project?.places,
        data: project && { states, warnings, shows, state },
      };
      put("/board.json", "application/json", JSON.stringify(board));
      // The script begins on the first line, so that its lines keep their numbers.
      const body = `const module = {}; ${project?.bundle.code ?? ""}\nreturn module.exports?.default;`;
      put("/project.js", "text/javascript", `export default (awlights) => { ${body}\n};\n`);
    }
    put("/project.json", "application/json", JSON.stringify(news));
  };
  publish(first);
  watch.onChange = publish;
}
