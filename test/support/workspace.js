import { mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { checkModule, project } from "./project.js";

/** An app with marks of its own, and two packages beside it that have marks and no yieldy. */
export const WORKSPACE = {
  "app/package.json": '{ "name": "app", "type": "module" }',
  "app/main.js": `
    import { check as inModule } from "../lib/index.js";
    import old from "../old/index.js";
    ${checkModule(false)}
    export const done = Promise.all([check(), inModule(), old.check()]).then((all) => console.log(all.join()));`,
  "lib/package.json": '{ "name": "lib", "type": "module", "exports": "./index.js" }',
  "lib/index.js": checkModule(false),
  "old/package.json": '{ "name": "old" }',
  "old/index.js": checkModule(false).replace("export async", "exports.check = async"),
};

/** For hosts that take no CommonJS from outside node_modules. */
export const ONLY_MODULES = {
  "old/package.json": '{ "name": "old", "type": "module" }',
  "old/index.js": `${checkModule(false)} export default { check };`,
};

export const ALL_YIELDED = "6 yielded,6 yielded,6 yielded\n";

/** Returns the app's folder. Only the app has yieldy in reach, as under pnpm. */
export function workspace(files) {
  const root = project({ ...WORKSPACE, ...files });
  mkdirSync(join(root, "app/node_modules"), { recursive: true });
  renameSync(join(root, "node_modules/yieldy"), join(root, "app/node_modules/yieldy"));
  return join(root, "app");
}
