import type { ForOfStatement } from "@babel/types";
import { code, commas, literal, type Code } from "./code.js";
import type { Namer } from "./names.js";
import type { Nest, PlannedLoop } from "./nests.js";
import { countsByGrants, hasItems, namesOf, SHAPES } from "./shapes.js";
import { openItems } from "./steps.js";

function optionsLiteral({ options }: Nest): Code | false {
  const { budget, hiddenThreshold, priority, signal, progress, name } = options;
  // `Infinity` is a name that the user's code could shadow.
  const number = (value: number | undefined): string | undefined =>
    value === Infinity ? "1 / 0" : value?.toString();
  const values = {
    budget: number(budget),
    hiddenThreshold: number(hiddenThreshold),
    priority: priority && literal(priority),
    signal,
    progress,
    name: name && literal(name),
  };
  const entries = Object.entries(values).flatMap(([key, value]) =>
    value ? [`${key}: ${value}`] : [],
  );
  return entries.length > 0 && code`{ ${entries.join(", ")} }`;
}

export function loopTemplate(loop: PlannedLoop, namer: Namer): Code {
  const { nest, local } = loop;
  const iterations = SHAPES[loop.shape](loop);
  const open = hasItems(loop) && openItems(loop, loop.info.node as ForOfStatement, namer);
  const error = namer("error");
  if (loop !== nest.root) {
    if (!open) return code`{ ${iterations} }`;
    return code`{
      ${open}
      try { ${iterations} }
      catch (${error}) { throw ${local("items")}.fail(${error}); }
      finally { ${local("items")}.close(); }
    }`;
  }
  const { run, left, done, items } = namesOf(nest);
  const start = commas(
    `${nest.pace} || (${nest.pace} = {})`,
    literal(nest.functionName),
    nest.longestStride,
    optionsLiteral(nest),
  );
  const [first, total] = countsByGrants(nest) ? [left, `${done} - ${left}`] : ["0", done];
  return code`{
    const ${run} = ${namer(nest.starter)}(${start});
    ${open}
    let ${left} = ${run}.left, ${done} = ${first};
    try { ${iterations} }
    catch (${error}) { throw ${run}.fail(${error}); }
    finally { ${run}.exit(${commas(left, total, items)}); }
  }`;
}

/** `var`, because a hoisted function can run before its module's first statement has. */
export function headerTemplate(
  loops: readonly PlannedLoop[],
  namer: Namer,
  runtime: string,
  isModule: boolean,
): Code {
  const helpers = new Set<string>(loops.map(({ nest }) => nest.starter));
  if (loops.some(hasItems)) helpers.add("iterate");
  const bindings = [...helpers]
    .map((helper) => `${helper}${isModule ? " as" : ":"} ${namer(helper)}`)
    .join(", ");
  const paces = [...new Set(loops.map(({ nest }) => nest.pace))].join(", ");
  return isModule
    ? code`import { ${bindings} } from ${literal(runtime)}; var ${paces};`
    : code`var { ${bindings} } = require(${literal(runtime)}); var ${paces};`;
}
