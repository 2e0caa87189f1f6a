import type { Plugin, UserConfig } from "vite";
import { createCompiler, type BundlerOptions } from "./compiler.js";
import { compileInEsbuild } from "./esbuild-load.js";
import { createTransform } from "./vite-transform.js";

export default function yieldy(options?: BundlerOptions): Plugin {
  const compiler = createCompiler(options);
  let root = process.cwd();
  const transform = (): Plugin => createTransform(compiler, () => root);
  return {
    ...transform(),

    // The dependency scan and the workers of a build run no plugins but their own.
    config(): UserConfig {
      const hasRolldown = !!(this as typeof this | undefined)?.meta.rolldownVersion;
      const setup = (build: Parameters<typeof compileInEsbuild>[0]): void =>
        void compileInEsbuild(build, compiler, root);
      const optimizeDeps = hasRolldown
        ? { rolldownOptions: { plugins: [transform()] } }
        : { esbuildOptions: { plugins: [{ name: "yieldy", setup }] } };
      return { optimizeDeps, worker: { plugins: () => [transform()] } };
    },

    configResolved(config) {
      root = config.root;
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
