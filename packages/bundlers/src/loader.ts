import { checkPluginOptions, compileSource, YieldyError } from "@yieldy/core";

/** The part of a loader's context that webpack, Rspack and Turbopack all give. */
interface LoaderContext {
  resourcePath: string;
  sourceMap?: boolean | undefined;
  _module?: { type?: string } | undefined;
  getOptions(): unknown;
  callback(error: Error | null, code?: string, map?: object | string): void;
}

export default function yieldy(
  this: LoaderContext,
  source: string,
  sourceMap?: object | string,
): void {
  let compiled;
  try {
    compiled = compileSource(
      {
        source,
        filename: this.resourcePath,
        isScript: () => this._module?.type === "javascript/dynamic",
      },
      checkPluginOptions(this.getOptions()),
    );
  } catch (error) {
    // The fault is in the user's file, so the loader's own stack would only be noise.
    if (error instanceof YieldyError) Object.assign(error, { hideStack: true });
    throw error;
  }
  if (!compiled) this.callback(null, source, sourceMap);
  else
    this.callback(
      null,
      compiled.code,
      this.sourceMap === false ? undefined : compiled.map(sourceMap),
    );
}
