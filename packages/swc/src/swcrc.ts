import { existsSync, readFileSync } from "node:fs";
import type { Options } from "@swc/core";
import { parse as parseJsonc, printParseErrorCode, type ParseError } from "jsonc-parser";

/** One set of options, or a list of them for SWC to choose from by the file's name. */
export type Swcrc = Options | Options[];

export function readSwcrc(path: string | undefined): Swcrc {
  if (!path || !existsSync(path)) return {};
  const errors: ParseError[] = [];
  const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  const swcrc = parseJsonc(text, errors, { allowTrailingComma: true }) as Swcrc;
  if (errors[0]) {
    const line = text.slice(0, errors[0].offset).split("\n").length;
    throw new Error(`${path}:${line}: ${printParseErrorCode(errors[0].error)}. Correct its JSON.`);
  }
  return swcrc;
}

export const hasTarget = (swcrc: Swcrc): boolean =>
  [swcrc].flat().some(({ env, jsc }) => env ?? jsc?.target);

const omit = <Value extends object>(value: Value, keys: string[]): Value =>
  Object.fromEntries(Object.entries(value).filter(([key]) => !keys.includes(key))) as Value;

/** Options outrank any .swcrc in SWC, so this takes out of `wider` whatever `nearer` sets. */
export function givingWayTo(nearer: Swcrc, wider: Options): Options {
  const configs = [nearer].flat();
  // SWC refuses `env` and `jsc.target` together.
  const targetKeys = hasTarget(nearer) ? ["env", "target"] : [];
  const keys = configs.flatMap((config) => Object.keys(config));
  const jscKeys = configs.flatMap(({ jsc = {} }) => Object.keys(jsc));
  return {
    ...omit(wider, [...keys, ...targetKeys]),
    jsc: omit(wider.jsc ?? {}, [...jscKeys, ...targetKeys]),
  };
}
