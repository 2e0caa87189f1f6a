import { host, nodeModule } from "./host.js";
import { joinThread, thread, type Scope } from "./thread.js";

export function currentScope(): Scope | undefined {
  const { storage, scope } = joinThread();
  return storage?.get?.() ?? storage?.getStore?.() ?? scope;
}

/** Calls `fn` with `values` added to the current scope. */
export function runInScope<T>(values: Scope, fn: () => T): T {
  const outer = currentScope();
  const scope = { ...outer, ...values };
  const Storage = host.AsyncContext?.Variable ?? nodeModule("async_hooks")?.AsyncLocalStorage;
  if (Storage) return (thread.storage ??= new Storage()).run(scope, fn);
  // This holds through synchronous calls, and `queueScope` takes it across yieldy's own yields.
  thread.scope = scope;
  try {
    return fn();
  } finally {
    thread.scope = outer;
  }
}

/** Sets the scope in a microtask. One on each side of a loop's next step gives only that step the scope. */
export function queueScope(scope?: Scope): void {
  void Promise.resolve().then(() => (thread.scope = scope));
}
