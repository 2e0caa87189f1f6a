import { existsSync, lstatSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { isWithin } from "../paths.js";
import { isTemporary, realPathOf } from "./disk.js";
import { CommandError, shown, type Reporter } from "./report.js";

export interface InputFile {
  path: string;
  /** Its path below the folder that was named, or its bare name if it was named itself. */
  name: string;
}

export interface Walk {
  /** The real path of a folder to leave out. */
  skip?: string | undefined;
  followsLinks: boolean;
}

/** Names that are left out when they are met inside a folder. */
export const isSkipped = (name: string): boolean =>
  name === "node_modules" || name === ".git" || isTemporary(name);

export const missingInput = (path: string): CommandError =>
  new CommandError(
    `${shown(path)} does not exist. Name a file or a folder${/[*?]/.test(path) ? ", not a pattern" : ""}.`,
  );

/** The files at or below a path, in order. */
export function listFiles(input: string, walk: Walk, reporter: Reporter): InputFile[] {
  function visitFolder(folder: string, name: string, ancestors: string[]): InputFile[] {
    const real = realPathOf(folder);
    if (real === walk.skip) return [];
    if (ancestors.some((ancestor) => isWithin(ancestor, real))) {
      reporter.warn(`${shown(folder)} links to a folder that holds it, and is left out.`);
      return [];
    }
    return readdirSync(folder)
      .filter((child) => !isSkipped(child))
      .sort()
      .flatMap((child) => visit(join(folder, child), join(name, child), [...ancestors, real]));
  }

  function visit(path: string, name: string, ancestors: string[]): InputFile[] {
    let stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats?.isSymbolicLink()) {
      if (!walk.followsLinks) return [];
      stats = existsSync(path) ? statSync(path) : undefined;
      if (!stats) reporter.warn(`${shown(path)} links to nothing, and is left out.`);
    }
    if (stats?.isDirectory()) return visitFolder(path, name, ancestors);
    // Sockets and pipes hold nothing to copy.
    return stats?.isFile() ? [{ path, name }] : [];
  }

  return statSync(input).isDirectory()
    ? visitFolder(input, "", [])
    : [{ path: input, name: basename(input) }];
}
