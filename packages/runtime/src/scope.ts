import { host, nodeModule } from "./host.js";
import { joinThread, thread, type Scope, type ScopeStorage } from "./thread.js";

/** Holds a scope through synchronous calls. `wakeInScope` takes it across yieldy's own yields. */
class SynchronousStorage implements ScopeStorage {
  run<T>(scope: Scope, fn: () => T): T {
    const outer = thread.scope;
    thread.scope = scope;
    try {
      return fn();
    } finally {
      thread.scope = outer;
    }
  }
}

export function currentScope(): Scope | undefined {
  const { storage, scope } = joinThread();
  return storage?.get?.() ?? storage?.getStore?.() ?? scope;
}

/** Calls `fn` with `values` added to the current scope. */
export function runInScope<T>(values: Scope, fn: () => T): T {
  const storage = (joinThread().storage ??= new (
    host.AsyncContext?.Variable ??
    nodeModule("async_hooks")?.AsyncLocalStorage ??
    SynchronousStorage
  )());
  return storage.run({ ...currentScope(), ...values }, fn);
}

/** `wake` queues a loop's next step as a microtask. One on each side gives only that step the scope. */
export function wakeInScope(scope: Scope | undefined, wake: () => void): void {
  void Promise.resolve().then(() => (thread.scope = scope));
  wake();
  void Promise.resolve().then(() => (thread.scope = undefined));
}
