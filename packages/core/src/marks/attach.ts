import type { File, Node } from "@babel/types";
import type { MarkOptions } from "../options.js";
import { spanOf } from "../parse/walk.js";
import { complaints, problemAt, type Problem, type Span } from "../problems.js";
import { isFunction, wrappersOf } from "./nodes.js";
import type { Pragma, PragmaOption } from "./pragma.js";
import type { Region, Survey } from "./survey.js";
import { findTrailing, measureTrivia } from "./trivia.js";

/** All that the pragmas and the label on one loop, function or file say. */
export interface Mark extends Span {
  kind: Pragma["kind"];
  options: Map<keyof MarkOptions, PragmaOption>;
}

export interface Attached {
  marks: Map<Region, Mark>;
  /** The pragmas that stand before no loop or function, each with where the next code starts. */
  strays: { pragma: Pragma; nextCode: number }[];
}

/** The offsets at which a region's code can be said to start. */
function startsOf(region: Region, skipTrivia: (offset: number) => number): number[] {
  if (region.kind === "loop") return [...region.labels, region.node].map(({ start }) => start!);
  if (!isFunction(region.place.node)) return [];
  return wrappersOf(region.place).flatMap((node: Node) => [
    node.start!,
    ...(("decorators" in node && node.decorators) || []).flatMap(({ start, end }) => [
      start!,
      skipTrivia(end!),
    ]),
  ]);
}

function addPragma(mark: Mark, pragma: Pragma, problems: Problem[]): void {
  if (mark.kind !== pragma.kind) {
    problems.push(problemAt(pragma, complaints.conflict("@yieldy-ignore", "@yieldy")));
  }
  for (const option of pragma.options) {
    const { key } = option;
    const earlier = mark.options.get(key);
    const rival = key === "fps" ? "budget" : key === "budget" ? "fps" : undefined;
    if (earlier && earlier.value !== option.value) {
      const [first, second] = [option, earlier].map(({ value }) => `${key}=${String(value)}`);
      problems.push(problemAt(option, complaints.conflict(first!, second!)));
    } else if (rival && mark.options.has(rival)) {
      problems.push(problemAt(option, complaints.conflict(key, rival)));
    }
    mark.options.set(key, option);
  }
}

/** Gives each pragma to what follows it. Goes by position, as parsers attach comments unreliably. */
export function attachMarks(
  tree: File,
  source: string,
  survey: Survey,
  pragmas: readonly Pragma[],
  problems: Problem[],
): Attached {
  const comments = tree.comments ?? [];
  const after = measureTrivia(comments, source);
  const trailing = findTrailing(comments, source);
  const skipTrivia = (offset: number): number => after(offset).nextCode;
  const regionAt = new Map<number, Region>();
  for (const region of survey.regions) {
    for (const start of startsOf(region, skipTrivia)) regionAt.set(start, region);
  }
  const regionFrom = (offset: number): Region | undefined => {
    let start = offset;
    while (!regionAt.has(start) && source[start] === "(") start = skipTrivia(start + 1);
    return regionAt.get(start);
  };

  const attached: Attached = { marks: new Map(), strays: [] };
  const markOn = (region: Region, kind: Mark["kind"], { start, end }: Span): Mark => {
    const mark = attached.marks.get(region) ?? { kind, start, end, options: new Map() };
    attached.marks.set(region, mark);
    return mark;
  };
  const headerEnd = tree.program.body[0]?.start ?? source.length;

  for (const pragma of pragmas) {
    const { comment } = pragma;
    const { nextCode, lineBreaks } = after(comment.end!);
    if (trailing.has(comment) && lineBreaks > 0) {
      problems.push(problemAt(pragma, complaints.trailsCode()));
      continue;
    }
    let region = regionFrom(nextCode);
    if (pragma.kind === "mark" && pragma.start < headerEnd && (!region || lineBreaks > 1)) {
      region = survey.regions[0];
    }
    if (region) addPragma(markOn(region, pragma.kind, pragma), pragma, problems);
    else attached.strays.push({ pragma, nextCode });
  }

  for (const { label, start } of survey.markLabels) {
    const region = regionAt.get(start!);
    if (!region) {
      problems.push(problemAt(spanOf(label), complaints.labelWithoutLoop()));
    } else if (markOn(region, "mark", spanOf(label)).kind === "ignore") {
      problems.push(problemAt(spanOf(label), complaints.conflict("yieldy", "@yieldy-ignore")));
    }
  }
  return attached;
}
