// Asks the project's own React Compiler. What it accepts is a long list that each release changes.
import { createRequire } from "node:module";
import type * as Babel from "@babel/core";
import type * as ESTree from "estree";

const COMPILER = "babel-plugin-react-compiler";

/** Under pnpm a project sees no Babel of its own, and these bring one. */
const BRINGS_BABEL = ["eslint-plugin-react-hooks", "@vitejs/plugin-react"];

function resolveFrom(filename: string | undefined, name: string): string | undefined {
  try {
    return filename && createRequire(filename).resolve(name);
  } catch {
    return undefined;
  }
}

export const findCompiler = (filename: string): string | undefined =>
  resolveFrom(filename, COMPILER);

export function findBabel(filename: string): string | undefined {
  const places = [filename, ...BRINGS_BABEL.map((name) => resolveFrom(filename, name))];
  return (
    places.map((place) => resolveFrom(place, "@babel/core")).find(Boolean) ??
    resolveFrom(filename, "next/dist/compiled/babel/core")
  );
}

export interface ReactCompiler {
  /** The paths of the two packages. */
  compiler: string;
  babel: string;
  options: object | undefined;
}

interface CompilerEvent {
  kind: string;
  fnLoc: ESTree.SourceLocation | null;
  memoSlots?: number;
}

/** Where the functions are that the compiler memoises. Undefined if it cannot read the code. */
export function findMemoized(
  code: string,
  filename: string,
  { compiler, babel, options }: ReactCompiler,
): ESTree.SourceLocation[] | undefined {
  const require = createRequire(compiler);
  const memoized: ESTree.SourceLocation[] = [];
  const logEvent = (_: unknown, { kind, fnLoc, memoSlots }: CompilerEvent): void => {
    if (kind === "CompileSuccess" && fnLoc && memoSlots) memoized.push(fnLoc);
  };
  const syntax = /\.[cm]?ts$/.test(filename)
    ? (["typescript"] as const)
    : ([filename.endsWith(".tsx") ? "typescript" : "flow", "jsx"] as const);
  try {
    (require(babel) as typeof Babel).transformSync(code, {
      filename,
      configFile: false,
      babelrc: false,
      code: false,
      parserOpts: { plugins: [...syntax, "decorators-legacy"] },
      plugins: [[require(compiler), { ...options, panicThreshold: "none", logger: { logEvent } }]],
    });
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
  return memoized;
}
