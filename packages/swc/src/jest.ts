import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Options as SwcOptions, Output } from "@swc/core";
import { createSettings, type JestOptions, type TransformerOptions } from "./jest-options.js";
import { loadSwc } from "./peer.js";
import { prepare } from "./prepare.js";

interface Transformer {
  /** Tells Jest to leave coverage to SWC. */
  canInstrument: boolean;
  process(source: string, filename: string, jest?: JestOptions): Output;
  processAsync(source: string, filename: string, jest?: JestOptions): Promise<Output>;
  getCacheKey(source: string, filename: string, jest?: JestOptions): string;
}

/** Changes with each build of yieldy, so that Jest's cache never serves an older one's output. */
const readOwnCode = (): string =>
  [import.meta.url, new URL("./core.js", import.meta.url)]
    .map((url) => readFileSync(fileURLToPath(url), "utf8"))
    .join();

function createTransformer(given: TransformerOptions = {}): Transformer {
  const swc = loadSwc();
  const buildKey = createHash("sha256").update(readOwnCode()).update(swc.version).digest("hex");
  const settingsFor = createSettings(given);
  const prepareFor = (source: string, filename: string, jest: JestOptions): [string, SwcOptions] =>
    prepare(source, settingsFor(filename, jest).options, () => !jest.supportsStaticESM, true);

  return {
    canInstrument: !!given.experimental?.customCoverageInstrumentation?.enabled,
    process: (source, filename, jest = {}) =>
      swc.transformSync(...prepareFor(source, filename, jest)),
    // Jest asks this way only for what it imports as an ES module.
    processAsync: async (source, filename, jest) =>
      swc.transform(...prepareFor(source, filename, { ...jest, supportsStaticESM: true })),
    getCacheKey(source, filename, jest = {}) {
      const inputs = [
        buildKey,
        source,
        settingsFor(filename, jest),
        jest.instrument,
        jest.configString,
        // SWC can write this into the output.
        process.env.NODE_ENV,
      ];
      return createHash("sha256").update(JSON.stringify(inputs)).digest("hex");
    },
  };
}

export default { createTransformer };
