import { join } from "node:path";
import {
  DEFAULT_RUNTIME,
  isOutOfReach,
  ownRuntime,
  type Compiled,
  type SourceMap,
} from "@yieldy/core";
import { exactly } from "./patterns.js";

// How Rollup, Rolldown and Vite get at the runtime. The types are spelled out, so that they need
// none of the three installed and fit them all.

interface Resolved {
  id: string;
  external?: boolean | "absolute" | "relative";
}

export interface Resolver {
  resolve(id: string, importer: string, options: { skipSelf: boolean }): Promise<Resolved | null>;
}

export interface RuntimeHooks {
  resolveId: {
    order: "pre";
    filter: { id: RegExp[] };
    handler(
      this: Resolver,
      id: string,
      importer: string | undefined,
      options: object,
    ): Promise<Resolved | null>;
  };
  load: { filter: { id: RegExp }; handler(id: string): string | null };
}

export interface Output {
  code: string;
  map: SourceMap;
}

export const toOutput = (compiled: Compiled | undefined): Output | undefined =>
  compiled && { code: compiled.code, map: compiled.map() };

/** A module that only passes the runtime on. It has a project's path, so no `external` matches it. */
const RELAY = /[\\/]runtime-relay\.virtual\.mjs$/;

/** Resolves the runtime for a file that has none in reach, as if the project had imported it. */
export function createRuntimeHooks(runtime: string, getRoot: () => string): RuntimeHooks {
  return {
    resolveId: {
      order: "pre",
      filter: { id: [exactly(runtime), RELAY] },
      async handler(id, importer, options) {
        if (RELAY.test(id) && !id.startsWith("\0")) return { id };
        if (id !== runtime || !importer || !isOutOfReach(runtime, importer)) return null;
        // The other plugins are asked, so that aliases and externals hold.
        for (const from of [importer, join(getRoot(), "package.json"), ownRuntime()]) {
          const resolved = await this.resolve(id, from, { ...options, skipSelf: true });
          if (resolved) return resolved;
        }
        return id === DEFAULT_RUNTIME ? { id: ownRuntime() } : null;
      },
    },
    load: {
      filter: { id: RELAY },
      handler: (id) => (RELAY.test(id) ? `export * from ${JSON.stringify(runtime)};` : null),
    },
  };
}

export const requiresRuntime = (compiled: Compiled | undefined, runtime: string): boolean =>
  !!compiled?.code.includes(`require(${JSON.stringify(runtime)})`);

/**
 * What a CommonJS file should require in place of an external runtime, if anything. Rollup would
 * give it the default export, and Rolldown would leave a `require` in an ES module.
 */
export async function findRelay(
  resolver: Resolver,
  runtime: string,
  importer: string,
  root: string,
): Promise<string | undefined> {
  const resolved = await resolver.resolve(runtime, importer, { skipSelf: false });
  return resolved && !resolved.external ? undefined : join(root, "runtime-relay.virtual.mjs");
}
