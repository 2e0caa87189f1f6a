import type { ForOfStatement, ForXStatement } from "@babel/types";
import { code, commas, literal, type Code } from "./code.js";
import type { Namer } from "./names.js";
import type { Nest, PlannedLoop } from "./nests.js";
import { asBlock, asTarget, openItems, stepsOf } from "./steps.js";

/** The variables of a nest, which its outermost loop declares. */
function namesOf({ root }: Nest): {
  run: string;
  left: string;
  done: string;
  items: string | false;
} {
  const { local } = root;
  return {
    run: local("loop"),
    left: local("left"),
    done: local("done"),
    items: hasItems(root) && local("items"),
  };
}

const hasItems = ({ info, shape }: PlannedLoop): boolean =>
  info.node.type === "ForOfStatement" && shape !== "native";

/** A lone loop in runs need not count iterations: they are those granted, less those left. */
const countsByGrants = ({ root, options }: Nest): boolean =>
  root.shape === "runs" && !options.signal;

const labelsOf = ({ labels }: PlannedLoop): string => labels.map((label) => `${label}: `).join("");

/** Asks the runtime for more iterations, and awaits only if it says to yield. */
function grant(nest: Nest): Code {
  const { run, done, items } = namesOf(nest);
  return code`${run}.check() || ${run}.resume(await ${run}.pause(${commas(done, items)}))`;
}

/** The countdown. With `signal=`, an abort or a pause zeroes it before the next iteration. */
function countdown(nest: Nest): Code {
  const { run, left } = namesOf(nest);
  return nest.options.signal ? code`(${left} = ${run}.allow(${left}))` : [left];
}

function tick({ nest, weight }: PlannedLoop): Code {
  const { left } = namesOf(nest);
  return code`${left} = (${countdown(nest)} > 0 ? ${left} : ${grant(nest)}) - ${weight}`;
}

const countIteration = (loop: PlannedLoop): Code | false =>
  loop === loop.nest.root && !countsByGrants(loop.nest) && code`${namesOf(loop.nest).done}++`;

/**
 * The inner loop stops with a countdown above 0 only if the user's loop has ended, by its test or by
 * a `break`. So the body needs no rewriting. `| 0` tells engines, after an await, that it is an integer.
 */
function inRuns(loop: PlannedLoop): Code {
  const { nest, weight } = loop;
  const { left, done } = namesOf(nest);
  const { setup, test, update, body } = stepsOf(loop);
  const spend = code`${left} = ${left} - ${weight} | 0`;
  return code`
    ${setup}
    do {
      if (${left} <= 0) ${countsByGrants(nest) && code`${done} += `}${left} = ${grant(nest)};
      ${labelsOf(loop)}for (
        ${left} |= 0;
        ${countdown(nest)} > 0${test && code` && ${test}`};
        ${commas(update, spend, countIteration(loop))}
      ) ${body}
    } while (${left} <= 0);`;
}

function inTicks(loop: PlannedLoop): Code {
  const { setup, head, test, update, body } = stepsOf(loop);
  return code`
    ${setup}
    ${labelsOf(loop)}for (${head}; ${tick(loop)}, ${test ?? "true"}; ${commas(update, countIteration(loop))}) ${body}`;
}

/**
 * Checks after each iteration, before the next item is taken. The `do` catches the body's
 * `continue`, which clears the flag, and its `break`, which does not.
 */
function native(loop: PlannedLoop): Code {
  const node = loop.info.node as ForXStatement;
  const [source, broke] = ["source", "broke"].map(loop.local);
  const [keyword, relation] = node.type === "ForInStatement" ? ["for", "in"] : ["for await", "of"];
  return code`
    let ${source};
    ${keyword} (${asTarget(node.left)} ${relation} (${source} = (0, ${node.right}), ${tick(loop)}, ${source})) {
      let ${broke} = true;
      ${labelsOf(loop)}do ${asBlock(node.body)} while (${broke} = false);
      if (${broke}) break;
      ${commas(countIteration(loop), tick(loop))};
    }`;
}

const SHAPES = { runs: inRuns, ticks: inTicks, native };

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
    nest.lastRun,
    literal(nest.functionName),
    nest.longestStride,
    optionsLiteral(nest),
  );
  const [first, total] = countsByGrants(nest) ? [left, `${done} - ${left}`] : ["0", done];
  return code`{
    const ${run} = ${nest.lastRun} = ${namer(nest.starter)}(${start});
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
  const lastRuns = [...new Set(loops.map(({ nest }) => nest.lastRun))].join(", ");
  return isModule
    ? code`import { ${bindings} } from ${literal(runtime)}; var ${lastRuns};`
    : code`var { ${bindings} } = require(${literal(runtime)}); var ${lastRuns};`;
}
