import { codeFrameColumns } from "@babel/code-frame";
import type { Complaint, ErrorCode, Problem } from "./problems.js";

/** Lines count from 1 and columns from 0, as in Babel and Rollup. */
export interface Position {
  line: number;
  column: number;
}

export interface SourceFile {
  source: string;
  filename?: string | undefined;
}

export const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

export function positionOf(source: string, offset: number): Position {
  const lines = source.slice(source.startsWith("\uFEFF") ? 1 : 0, offset).split(LINE_BREAK);
  return { line: lines.length, column: lines.at(-1)!.length };
}

/** The error that every integration throws. */
export class YieldyError extends Error {
  override name = "YieldyError";
  readonly code: `yieldy/${ErrorCode}`;
  readonly loc: (Position & { file: string }) | undefined;

  constructor({ code, message, remedy }: Complaint, place: string, loc?: YieldyError["loc"]) {
    super(`[yieldy/${code}] ${message}\n\n${place}\n\n${remedy}`);
    this.code = `yieldy/${code}`;
    this.loc = loc;
  }
}

export function errorIn(file: SourceFile, problem: Problem): YieldyError {
  const { source, filename = "<input>" } = file;
  const start = positionOf(source, problem.start);
  const end = positionOf(source, problem.end);
  const frame = codeFrameColumns(source.replace(/^\uFEFF/, ""), {
    start: { line: start.line, column: start.column + 1 },
    end: { line: end.line, column: end.column + 1 },
  });
  const place = `${filename}:${start.line}:${start.column + 1}\n${frame}`;
  return new YieldyError(problem, place, { file: filename, ...start });
}
