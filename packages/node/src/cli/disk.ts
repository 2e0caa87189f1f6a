import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { isWithin } from "../paths.js";

const TEMPORARY = /^\.yieldy-\d+\.tmp$/;

export const isTemporary = (name: string): boolean => TEMPORARY.test(name);

/** Asks once: another tool may delete a path between a check that it exists and its use. */
function ifReachable<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

/** A path with its links followed, as far as it exists. */
export function realPathOf(path: string): string {
  const real = ifReachable(() => realpathSync.native(path));
  if (real !== undefined) return real;
  const parent = dirname(path);
  return parent === path ? path : join(realPathOf(parent), basename(path));
}

/** Changes whenever the file does. */
export function stampOf(path: string): string {
  const stats = ifReachable(() => statSync(path));
  return stats ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join() : "";
}

/** Fills a file beside the target and renames it, so that nobody meets a half-written one. */
function replace(target: string, fill: (temporary: string) => void): void {
  mkdirSync(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.yieldy-${process.pid}.tmp`);
  try {
    fill(temporary);
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export function writeWhole(target: string, content: Buffer | string, mode?: number): void {
  replace(target, (temporary) => {
    writeFileSync(temporary, content);
    if (mode !== undefined) chmodSync(temporary, mode);
  });
}

export function copyWhole(source: string, target: string): void {
  replace(target, (temporary) => copyFileSync(source, temporary));
}

/** Removes a file, and the folders below `top` that this leaves empty. */
export function removeBelow(top: string, path: string): void {
  if (!existsSync(path)) return;
  rmSync(path);
  let folder = dirname(path);
  for (; !isWithin(top, folder) && !readdirSync(folder).length; folder = dirname(folder)) {
    rmdirSync(folder);
  }
}
