// `call` and `apply` pass a call on to the form of the function that they are given.
import type { AnyFunction } from "../compiled.js";
import { apply as applyAsWritten, currentRun } from "../run.js";
import { provideForm } from "./provide.js";

/** The engine reads the arguments, which may be in any array-like. A spread would use the array iterator. */
function callOn(fn: AnyFunction, self: unknown, args: unknown): unknown {
  const run = currentRun();
  const isPlain = !run.shared.formOf(fn);
  return isPlain
    ? applyAsWritten(fn, self, args as unknown[])
    : applyAsWritten(run.call.bind(run, self, fn), undefined, args as unknown[]);
}

const isFunction = (value: unknown): value is AnyFunction => typeof value === "function";

export function call(): void {
  provideForm(Function.prototype, "call", (fn, native, self, ...args) =>
    isFunction(fn) ? callOn(fn, self, args) : applyAsWritten(native, fn, []),
  );
}

export function apply(): void {
  provideForm(Function.prototype, "apply", (fn, native, self, args) =>
    isFunction(fn) ? callOn(fn, self, args ?? []) : applyAsWritten(native, fn, []),
  );
  provideForm(Reflect, "apply", (reflect, native, fn, self, args) =>
    isFunction(fn) ? callOn(fn, self, args) : applyAsWritten(native, reflect, [fn]),
  );
}
