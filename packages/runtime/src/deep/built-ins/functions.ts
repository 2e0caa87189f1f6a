// `call` and `apply` pass a call on to the form of the function that they are given.
import { apply as applyAsWritten, type Run } from "../run.js";
import { argumentAt, provideForm } from "./provide.js";

const listOf = (...values: unknown[]): unknown[] => values;
const allButFirst = (_?: unknown, ...rest: unknown[]): unknown[] => rest;

function callOn(run: Run, fn: () => unknown, self: unknown, args: unknown[]): unknown {
  const form = run.shared.formOf(fn);
  return form ? form.enter(run, self, fn, args) : applyAsWritten(fn, self, args);
}

export function call(): void {
  provideForm(Function.prototype, "call", (run, fn, native, args) =>
    typeof fn === "function"
      ? callOn(
          run,
          fn as () => unknown,
          argumentAt(args, 0),
          applyAsWritten(allButFirst, undefined, args),
        )
      : applyAsWritten(native, fn, args),
  );
}

/** The engine reads the list of arguments, which may be any array-like. */
function provideApply(
  holder: object,
  partsOf: (self: unknown, args: unknown[]) => unknown[],
): void {
  provideForm(holder, "apply", (run, self, native, args) => {
    const { 0: fn, 1: receiver, 2: list } = partsOf(self, args);
    return typeof fn === "function"
      ? callOn(
          run,
          fn as () => unknown,
          receiver,
          applyAsWritten(listOf, undefined, list as unknown[]),
        )
      : applyAsWritten(native, self, args);
  });
}

export function apply(): void {
  provideApply(Function.prototype, (fn, args) => [
    fn,
    argumentAt(args, 0),
    argumentAt(args, 1) ?? [],
  ]);
  provideApply(Reflect, (_, args) => [
    argumentAt(args, 0),
    argumentAt(args, 1),
    argumentAt(args, 2),
  ]);
}
