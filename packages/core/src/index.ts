export { analyze, type Analysis } from "./analyze.js";
export { rootOfPath } from "./check/placement.js";
export {
  analyzeSource,
  compileSource,
  planOrThrow,
  type Compiled,
  type SourceMap,
} from "./compile.js";
export { isComponent } from "./components.js";
export { isNativeMethod, visitsItems } from "./deep/names.js";
export type { Edit, Filled, Hole } from "./emit/edits.js";
export type { Plan } from "./emit/plan.js";
export { errorIn, LINE_BREAK, positionOf, YieldyError } from "./error.js";
export { listedAs, mayNeedCompiling } from "./listed.js";
export { readInputMap } from "./input-map.js";
export { findLostMarks } from "./lost-marks.js";
export { isStatement } from "./marks/nodes.js";
export {
  asScriptIfPossible,
  findAbove,
  isBundledAsScript,
  isEsModule,
  isInModulePackage,
} from "./module-kind.js";
export { badPluginOption, checkPluginOptions, type PluginOptions } from "./options.js";
export {
  findKeywords,
  MARK_LABEL,
  mayHaveMarks,
  parseWithKeywords,
  stopsAtKeyword,
} from "./parse/keyword.js";
export { forEachChild, replaceChild, type Place } from "./parse/walk.js";
export type { Problem, Span } from "./problems.js";
export {
  DEFAULT_RUNTIME,
  isOutOfReach,
  ownRuntime,
  packageNameOf,
  reachableRuntime,
} from "./runtime-import.js";
