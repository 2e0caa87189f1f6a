import type { AnyFunction } from "../compiled.js";
import { apply, currentRun, type Run, type Steps } from "../run.js";
import { joinShared, type Form } from "../shared.js";

/** Whether a function is the engine's own of that name. A spy, a Proxy or a bound one prints otherwise. */
export const isBuiltIn = (fn: unknown, name: string): fn is AnyFunction =>
  typeof fn === "function" &&
  (apply(isBuiltIn.toString, fn, []) as string).replace(/\s/g, "") ===
    `function${name}(){[nativecode]}`;

/** Gives the built-in that `holder` has under `name` a form. The built-in itself stays as it is. */
export function provideForm(holder: object, name: string, enter: Form["enter"]): void {
  const shared = joinShared<Run>();
  // Not a plain read, which would run a getter that a test has put there.
  const fn: unknown = Object.getOwnPropertyDescriptor(holder, name)?.value;
  if (fn && !shared.formOf(fn) && isBuiltIn(fn, name)) shared.setForm(fn, { enter });
}

/** The steps of a built-in. Undefined for arguments that it refuses, so that it throws its own error. */
export type Algorithm = (run: Run, self: unknown, args: unknown[]) => Steps | undefined;

export function provide(holder: object, name: string, algorithm: Algorithm): void {
  provideForm(holder, name, (self, fn, ...args) => {
    const run = currentRun();
    const steps = algorithm(run, self, args);
    return steps ? run.advance(steps) : apply(fn, self, args);
  });
}

/** A missing argument must not be looked up on `Array.prototype`. */
export const argumentAt = (args: unknown[], index: number): unknown =>
  index < args.length ? args[index] : undefined;
