import type { ForXStatement, Statement } from "@babel/types";
import { findAccumulators } from "./accumulators.js";
import { code, commas, type Code } from "./code.js";
import type { Nest, PlannedLoop } from "./nests.js";
import { evaluateSource, stepsOf, targetOf } from "./steps.js";

export const hasItems = ({ info, shape }: PlannedLoop): boolean =>
  info.node.type === "ForOfStatement" && shape !== "forAwait";

/** The variables of a nest, which its outermost loop declares. */
export function namesOf({
  root,
}: Nest): Record<"run" | "left" | "done" | "turn", string> & { items: string | false } {
  const { local } = root;
  return {
    run: local("loop"),
    left: local("left"),
    done: local("done"),
    turn: local("turn"),
    items: hasItems(root) && local("items"),
  };
}

/** A lone loop in runs need not count iterations: they are those granted, less those left. */
export const countsByGrants = ({ root, options }: Nest): boolean =>
  root.shape === "runs" && !options.signal;

const labelOf = ({ label }: PlannedLoop): string | undefined => label && `${label}: `;

/** The user's body as a block, after any statements of ours. */
const blockOf = (body: Statement, before?: Code): Code =>
  !before && body.type === "BlockStatement" ? [body] : code`{ ${before} ${body} }`;

/**
 * Asks the runtime for more iterations, and awaits only if it hands out a turn. Nothing but the await
 * is conditional: an engine drops its optimised code at the first call or lookup that it has not seen run.
 */
function refill(nest: Nest): Code {
  const { run, left, done, turn, items } = namesOf(nest);
  return code`{
    const ${turn} = ${run}.check(${commas(done, items)});
    ${countsByGrants(nest) && code`${done} += `}${left} = ${run}.left;
    if (${turn}) await ${turn};
  }`;
}

/** The countdown. With `signal=`, an abort or a pause zeroes it before the next iteration. */
function countdown(nest: Nest): Code {
  const { run, left } = namesOf(nest);
  return nest.options.signal ? code`(${left} = ${run}.allow(${left}))` : [left];
}

function tick({ nest, weight }: PlannedLoop): Code {
  return code`while (${countdown(nest)} <= 0) ${refill(nest)} ${namesOf(nest).left} -= ${weight};`;
}

const countIteration = (loop: PlannedLoop): Code | false =>
  loop === loop.nest.root && !countsByGrants(loop.nest) && code`${namesOf(loop.nest).done}++`;

/**
 * After an await, V8 no longer knows that a variable holds a number, and would box it on every
 * iteration. Assigning it its own value in this way says so again. `[x][0]` is any lookup that never
 * runs for a number, so that V8 drops that branch.
 */
const retype = (name: string): Code =>
  code`${name} = typeof ${name} === "number" ? ${name} * 1 : [${name}][0];`;

/**
 * The inner loop stops with a countdown above 0 only if the user's loop has ended, by its test or by
 * a `break`. So the body needs no rewriting.
 */
function inRuns(loop: PlannedLoop): Code {
  const { nest, weight, info } = loop;
  const { left } = namesOf(nest);
  const { setup, test, update, fetch, body, finish, index } = stepsOf(loop);
  return code`
    ${setup}
    do {
      if (${left} <= 0) ${refill(nest)}
      ${findAccumulators(info).flatMap(retype)}
      ${labelOf(loop)}for (
        ${commas(code`${left} |= 0`, index && code`${index} *= 1`)};
        ${countdown(nest)} > 0${test && code` && ${test}`};
        ${commas(update, code`${left} = ${left} - ${weight} | 0`, countIteration(loop))}
      ) ${blockOf(body, fetch)}
    } while (${left} <= 0);
    ${finish}`;
}

function inTicks(loop: PlannedLoop): Code {
  const { setup, head, test, update, fetch, body, finish } = stepsOf(loop);
  const before = code`${tick(loop)} ${test && code`if (!${test}) break;`} ${fetch}`;
  return code`
    ${setup}
    ${labelOf(loop)}for (${head}; ; ${commas(update, countIteration(loop))}) ${blockOf(body, before)}
    ${finish}`;
}

/** The body, then `after` unless it left the loop. The `do` catches its `continue`, which clears the flag. */
function followedBy(loop: PlannedLoop, after: Code | false): Code {
  const broke = loop.local("broke");
  const count = countIteration(loop);
  return code`
    let ${broke} = true;
    ${labelOf(loop)}do ${blockOf(loop.info.node.body)} while (${broke} = false);
    if (${broke}) break;
    ${count && code`${count};`}
    ${after}`;
}

/** Checks before each key is taken, so that a key deleted during a yield is passed over. */
function forIn(loop: PlannedLoop): Code {
  const node = loop.info.node as ForXStatement;
  // Sloppy code may write `for (var key = first in object)`.
  const [declarator] = node.left.type === "VariableDeclaration" ? node.left.declarations : [];
  const initialised = declarator?.init && declarator.id.type === "Identifier" && declarator.id.name;
  // SWC's lowering of an await in `for…in` fails on a string source, and on a head that declares nothing.
  const [source, key] = ["source", "key"].map(loop.local);
  const head = !declarator ? `const ${key}` : initialised ? `var ${initialised}` : targetOf(node);
  return code`
    ${initialised && code`${node.left};`}
    ${evaluateSource(loop, node)}
    ${tick(loop)}
    for (${head} in ${source} && {}.valueOf.call(${source})) {
      ${!declarator && code`(${targetOf(node)} = ${key});`}
      ${followedBy(loop, tick(loop))}
    }`;
}

/**
 * Checks once each item has come: a source that is opened late can lose events, and an abort can
 * come during the wait. With `signal=`, a loop that is already stopped does not ask for an item.
 */
function forAwait(loop: PlannedLoop): Code {
  const node = loop.info.node as ForXStatement;
  const { run } = namesOf(loop.nest);
  const ifStopped = !!loop.nest.options.signal && code`if (!${run}.allow(1)) { ${tick(loop)} }`;
  return code`
    ${ifStopped}
    for await (${targetOf(node)} of (${node.right})) {
      ${tick(loop)}
      ${followedBy(loop, ifStopped)}
    }`;
}

export const SHAPES = { runs: inRuns, ticks: inTicks, forIn, forAwait };
