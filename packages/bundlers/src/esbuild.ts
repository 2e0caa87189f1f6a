import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { YieldyError, type Compiled } from "@yieldy/core";
import type { OnLoadResult, Plugin } from "esbuild";
import { createCompiler, SCRIPT, type BundlerOptions } from "./compiler.js";

function withInlineMap(compiled: Compiled, path: string): string {
  const map = Buffer.from(JSON.stringify({ ...compiled.map(), sources: [basename(path)] }));
  return `${compiled.code}\n//# sourceMappingURL=data:application/json;base64,${map.toString("base64")}`;
}

export default function yieldy(options?: BundlerOptions): Plugin {
  const compiler = createCompiler(options);
  return {
    name: "yieldy",
    setup(build) {
      const { sourcemap, stdin, loader: loaders = {} } = build.initialOptions;
      const compile = (source: string, path: string, language?: string): string | undefined => {
        const compiled = compiler.compile(source, path, language);
        return compiled && (sourcemap ? withInlineMap(compiled, path) : compiled.code);
      };

      if (typeof stdin?.contents === "string") {
        const path = resolve(stdin.resolveDir ?? "", stdin.sourcefile ?? "stdin");
        const contents = compile(stdin.contents, path, stdin.loader ?? "js");
        if (contents) build.initialOptions.stdin = { ...stdin, contents };
      }

      build.onLoad({ filter: SCRIPT, namespace: "file" }, ({ path }): OnLoadResult | undefined => {
        const loader = loaders[SCRIPT.exec(path)![0]] ?? "default";
        if (!/^(?:default|[jt]sx?)$/.test(loader) || !compiler.isIncluded(path)) return undefined;
        try {
          const contents = compile(readFileSync(path, "utf8"), path);
          return contents === undefined ? undefined : { contents, loader };
        } catch (error) {
          if (!(error instanceof YieldyError)) throw error;
          return { errors: [{ text: error.message, location: error.loc ?? null }] };
        }
      });
    },
  };
}
