import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { JscConfig, Output } from "@swc/core";
import { parse as parseJsonc, printParseErrorCode, type ParseError } from "jsonc-parser";
import { transform, transformSync, type Options } from "./index.js";
import { loadSwc } from "./peer.js";

interface JestOptions {
  supportsStaticESM?: boolean;
  instrument?: boolean;
  configString?: string;
  config?: { rootDir?: string };
}

interface Transformer {
  process(source: string, filename: string, jest?: JestOptions): Output;
  processAsync(source: string, filename: string, jest?: JestOptions): Promise<Output>;
  getCacheKey(source: string, filename: string, jest?: JestOptions): string;
}

function readSwcrc(directory: string): Options {
  const path = join(directory, ".swcrc");
  if (!existsSync(path)) return {};
  const errors: ParseError[] = [];
  const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  const swcrc = parseJsonc(text, errors, { allowTrailingComma: true }) as Options;
  if (errors[0]) {
    const line = text.slice(0, errors[0].offset).split("\n").length;
    throw new Error(`${path}:${line}: ${printParseErrorCode(errors[0].error)}. Correct its JSON.`);
  }
  return swcrc;
}

/** Changes with each build of yieldy, so that Jest's cache never serves an older one's output. */
const readOwnCode = (): string =>
  [import.meta.url, new URL("./core.js", import.meta.url)]
    .map((url) => readFileSync(fileURLToPath(url), "utf8"))
    .join();

function createTransformer(given: Options = {}): Transformer {
  const { version } = loadSwc();
  const buildKey = createHash("sha256").update(readOwnCode()).update(version).digest("hex");
  let swcrc: Options | undefined;

  function optionsFor(filename: string, jest: JestOptions = {}): Options {
    // SWC merges .swcrc by itself. It is read here to see what it leaves unset, and for the cache.
    swcrc ??= given.swcrc === false ? {} : readSwcrc(jest.config?.rootDir ?? process.cwd());
    const hasTarget = [given, ...[swcrc].flat()].some(({ env, jsc }) => env ?? jsc?.target);
    const jsc = {
      ...(!hasTarget && { target: "es2022" }),
      ...given.jsc,
      // Hoists `jest.mock` calls above the imports.
      transform: { ...given.jsc?.transform, hidden: { jest: true } },
    } as JscConfig;
    const type = jest.supportsStaticESM ? "es6" : "commonjs";
    return { sourceMaps: "inline", ...given, filename, jsc, module: { ...given.module, type } };
  }

  return {
    process: (source, filename, jest) => transformSync(source, optionsFor(filename, jest)),
    processAsync: (source, filename, jest) => transform(source, optionsFor(filename, jest)),
    getCacheKey(source, filename, jest) {
      const inputs = [
        buildKey,
        source,
        optionsFor(filename, jest),
        swcrc,
        jest?.instrument,
        jest?.configString,
      ];
      return createHash("sha256").update(JSON.stringify(inputs)).digest("hex");
    },
  };
}

export default { createTransformer };
