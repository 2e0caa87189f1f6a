import type { SourceMap } from "@yieldy/core";
import { createCompiler, type BundlerOptions } from "./compiler.js";

/** Spelled out, so that these types need no bundler installed and fit Rollup, Rolldown and Vite. */
interface RollupPlugin {
  name: string;
  transform: {
    order: "pre";
    handler(source: string, id: string): { code: string; map: SourceMap } | undefined;
  };
}

export default function yieldy(options?: BundlerOptions): RollupPlugin {
  const compiler = createCompiler(options);
  return {
    name: "yieldy",
    transform: {
      // Other plugins may drop the comments.
      order: "pre",
      handler(source, id) {
        const compiled = compiler.compile(source, id);
        return compiled && { code: compiled.code, map: compiled.map() };
      },
    },
  };
}
