import type { Plugin, UserConfig } from "vite";
import { createCompiler, type BundlerOptions, type Compiler } from "./compiler.js";
import yieldyForEsbuild from "./esbuild.js";

/** The script of an HTML page, as the dev server and the build name it. */
const INLINE_SCRIPT = /[?&]html-proxy\b.*\.js$/;
/** The script of a page or component, as the dependency scan names it. */
const SCANNED_SCRIPT = /^virtual-module:/;

function createTransform(compiler: Compiler): Plugin {
  return {
    name: "yieldy",
    enforce: "pre",
    transform: {
      // Ahead of TypeScript, Vue and Svelte, which drop comments.
      order: "pre",
      handler(source, id, meta) {
        const language = SCANNED_SCRIPT.test(id)
          ? (meta?.moduleType ?? "js")
          : INLINE_SCRIPT.test(id)
            ? "js"
            : undefined;
        const compiled = compiler.compile(source, id.replace(SCANNED_SCRIPT, ""), language);
        return compiled && { code: compiled.code, map: compiled.map() };
      },
    },
  };
}

export default function yieldy(options?: BundlerOptions): Plugin {
  const compiler = createCompiler(options);
  return {
    ...createTransform(compiler),

    // The dependency scan and the workers of a build run no plugins but their own.
    config(): UserConfig {
      const hasRolldown = !!(this as typeof this | undefined)?.meta.rolldownVersion;
      const optimizeDeps = hasRolldown
        ? { rolldownOptions: { plugins: [createTransform(compiler)] } }
        : { esbuildOptions: { plugins: [yieldyForEsbuild(options)] } };
      return { optimizeDeps, worker: { plugins: () => [createTransform(compiler)] } };
    },

    // Vue's plugin reads a changed component for itself, and would meet `yieldy for` there.
    handleHotUpdate(update) {
      if (!update.file.endsWith(".vue")) return;
      const { read } = update;
      update.read = async () => {
        const source = await read();
        return compiler.compile(source, update.file)?.code ?? source;
      };
    },
  };
}
