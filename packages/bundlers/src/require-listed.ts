import Module, { createRequire } from "node:module";
import { deserialize } from "node:v8";
import { reachableRuntime } from "@yieldy/core";
import { createCompiler, type BundlerOptions } from "./compiler.js";
import { withInlineMap } from "./inline-map.js";

interface Compiling {
  _compile(source: string, filename: string, ...rest: unknown[]): unknown;
}

/** Requires a file, and compiles each listed file that Node loads meanwhile. Node is left as it was. */
export function requireListed(path: string, serializedOptions: string): unknown {
  const options = deserialize(Buffer.from(serializedOptions, "base64")) as BundlerOptions;
  const compiler = createCompiler(options);
  const prototype = Module.prototype as unknown as Compiling;
  const { _compile: compileInNode } = prototype;
  prototype._compile = function (source, filename, ...rest) {
    const runtime = reachableRuntime(compiler.runtime, filename, "cjs");
    const compiled = compiler.compile(source, filename, {
      runtime,
      isScript: () => rest[0] !== "module",
    });
    const code = compiled ? withInlineMap(compiled, source, filename) : source;
    return compileInNode.call(this, code, filename, ...rest);
  };
  try {
    return createRequire(path)(path);
  } finally {
    prototype._compile = compileInNode;
  }
}
