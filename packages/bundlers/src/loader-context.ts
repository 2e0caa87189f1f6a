export type Resolve = (folder: string, request: string) => Promise<string | false>;

type ExternalsFunction = (...args: unknown[]) => unknown;

export type Externals =
  | string
  | RegExp
  | ExternalsFunction
  | { [request: string]: unknown }
  | readonly Externals[]
  | undefined;

/** The part of a loader's context that webpack, Rspack and Turbopack give. Turbopack gives the least. */
export interface LoaderContext {
  resourcePath: string;
  resourceQuery?: string;
  rootContext: string;
  sourceMap?: boolean | undefined;
  loaders?: unknown[];
  loaderIndex?: number;
  _module?: { type?: string; layer?: string | null } | undefined;
  _compiler?: { options?: { externals?: unknown } } | undefined;
  getOptions(): unknown;
  getResolve?(options: { dependencyType: string }): unknown;
  emitWarning(warning: Error): void;
  async(): (error: Error | null, code?: string, map?: object | string) => void;
  callback(error: Error | null, code?: string, map?: object | string): void;
}
