import { findLostMarks, YieldyError, type Compiled, type PluginOptions } from "@yieldy/core";

/**
 * Compiles text that another tool may have compiled first. A lost mark is a warning, as the code
 * still runs. Where the other tool's work makes the compile fail, the true cause is thrown.
 */
export function compileReceived(
  file: { source: string; filename: string },
  options: PluginOptions,
  compile: () => Compiled | undefined,
  warn: (lost: YieldyError) => void,
): Compiled | undefined {
  const lost = findLostMarks(file, options);
  try {
    const compiled = compile();
    if (lost) warn(lost);
    return compiled;
  } catch (error) {
    throw lost && error instanceof YieldyError ? lost : error;
  }
}
