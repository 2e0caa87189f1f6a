export type Resolve = (folder: string, request: string) => Promise<string | false>;

type ExternalsFunction = (...args: unknown[]) => unknown;

export type Externals =
  | string
  | RegExp
  | ExternalsFunction
  | { [request: string]: unknown }
  | readonly Externals[]
  | undefined;

interface PackModule {
  resource?: string;
  /** The parts of a concatenated module. */
  modules?: PackModule[];
  identifier(): string;
}

interface Compilation {
  modules: Iterable<PackModule>;
  warnings: Error[];
}

/** What `_compiler` is in webpack and Rspack. A loader that runs in a worker gets less. */
export interface PackCompiler {
  name?: string;
  parentCompilation?: unknown;
  options?: { externals?: Externals };
  hooks?: {
    done: {
      tap(
        options: { name: string; stage: number },
        report: (stats: { compilation: Compilation }) => void,
      ): void;
    };
  };
}

/** The part of a loader's context that webpack, Rspack and Turbopack give. Turbopack gives the least. */
export interface LoaderContext {
  resourcePath: string;
  resourceQuery?: string;
  rootContext: string;
  sourceMap?: boolean | undefined;
  loaders?: { path?: string }[];
  loaderIndex?: number;
  _module?: { type?: string; layer?: string | null } | undefined;
  _compiler?: object | undefined;
  getOptions(): unknown;
  getResolve?(options: { dependencyType: string }): unknown;
  emitWarning(warning: Error): void;
  async(): (error: Error | null, code?: string, map?: object | string) => void;
  callback(error: Error | null, code?: string, map?: object | string): void;
}
