import type { ScopeStorage } from "./thread.js";

interface NodeModules {
  "timers/promises": { scheduler: { yield(): Promise<void> } };
  async_hooks: { AsyncLocalStorage: new () => ScopeStorage };
}

/** The globals that the runtime uses. A host may lack any of the optional ones. */
interface Host {
  setTimeout(work: () => void, delay?: number): unknown;
  MessageChannel: typeof MessageChannel;
  requestAnimationFrame?(work: () => void): unknown;
  performance?: { now(): number };
  document?: Document;
  scheduler?: {
    postTask?(work: () => void, options?: { priority: string }): unknown;
    yield?(): Promise<void>;
  };
  process?: {
    versions?: { node?: string };
    getBuiltinModule?<Id extends keyof NodeModules>(id: Id): NodeModules[Id];
  };
  AsyncContext?: { Variable: new () => ScopeStorage };
}

// Reached through globalThis because Next's Edge build warns about the bare names.
export const host = globalThis as unknown as Host;

/** Loads a module of Node's without an import that a browser bundle would have to resolve. */
export function nodeModule<Id extends keyof NodeModules>(id: Id): NodeModules[Id] | undefined {
  // Next's Edge runtime has a `process` whose functions throw, and no versions.
  return host.process?.versions?.node ? host.process.getBuiltinModule?.(id) : undefined;
}
