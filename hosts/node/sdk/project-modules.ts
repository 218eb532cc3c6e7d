/** A project's files as XS modules. Joined into one, their constants would be variables, in RAM. */
import { readText } from "../files/read-text.js";
import { fileOfInput, ownInputs } from "../project/bundle.js";
import type { LoadedProject } from "../project/load.js";

export const API = "awlights/hosts/shared/project-api";

/** The JavaScript of each, by a name under `project/`. The first is the project's own module. */
export async function projectModules({ bundle }: LoadedProject): Promise<Map<string, string>> {
  const { transform } = await import("esbuild");
  // esbuild lists a module after all that it imports.
  const paths = ownInputs(bundle).reverse();
  const nameOf = (path: string): string =>
    `${paths.indexOf(path)}-${fileOfInput(path).replace(/\W/g, "-")}`;

  const sourceOf = async (path: string): Promise<string> => {
    const json = bundle.data.find(({ file }) => file.replaceAll("\\", "/") === fileOfInput(path));
    if (json) {
      const freeze = 'import { freeze } from "awlights/modules/base/freeze";';
      return `${freeze}\nconst json = freeze(${JSON.stringify(json.value)});\nexport { json as default };\n`;
    }
    const { code } = await transform(readText(path), {
      loader: "ts",
      target: "es2022",
      supported: { "import-attributes": false, "import-assertions": false },
    });
    return code.replace(/(\bfrom |^import )"(.*?)";$/gm, (statement, lead, specifier) => {
      if (specifier === "awlights") return `${lead}"${API}";`;
      const found = bundle.inputs[path].imports.find(({ original }) => original === specifier);
      return found ? `${lead}"project/${nameOf(found.path)}";` : statement;
    });
  };
  const modules = new Map<string, string>();
  for (const path of paths) modules.set(nameOf(path), await sourceOf(path));
  return modules;
}
