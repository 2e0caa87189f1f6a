import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./compile.js";

export const FIXTURES_DIRECTORY = join(ROOT, "fixtures");

export const FIXTURES = readdirSync(FIXTURES_DIRECTORY).map((name) => {
  const directory = join(FIXTURES_DIRECTORY, name);
  const filename = join(
    directory,
    readdirSync(directory).find((file) => file.startsWith("code.")),
  );
  const optionsFile = join(directory, "options.json");
  const { throws, pluginOptions: options = {} } = existsSync(optionsFile)
    ? JSON.parse(readFileSync(optionsFile, "utf8"))
    : {};
  return { name, directory, filename, source: readFileSync(filename, "utf8"), throws, options };
});
