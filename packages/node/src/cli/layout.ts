import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isWithin } from "../paths.js";
import { realPathOf } from "./disk.js";
import { listFiles } from "./inputs.js";
import { CommandError, shown, type Reporter } from "./report.js";

/** For each file to write, the file that it is made from. */
export type Layout = Map<string, string>;

const overwrites = (what: string): CommandError =>
  new CommandError(
    `${what} Choose another --out-dir, or pass --in-place instead to overwrite the input.`,
  );

function inPlace(inputs: string[], reporter: Reporter): Layout {
  // A link may lead to files that the user never meant to have overwritten.
  const files = inputs.flatMap((input) => listFiles(input, { followsLinks: false }, reporter));
  return new Map(files.map(({ path }) => [realPathOf(path), realPathOf(path)]));
}

function checkOutDir(inputs: string[], outDir: string): void {
  if (existsSync(outDir) && !statSync(outDir).isDirectory()) {
    throw new CommandError(`${shown(outDir)} is a file. Give --out-dir a folder.`);
  }
  if (inputs.some((input) => realPathOf(input) === realPathOf(outDir))) {
    throw overwrites(`${shown(outDir)} is both the input and the output.`);
  }
}

function checkForOverwrites(layout: Layout, inputs: string[], outDir: string): void {
  const realOutDir = realPathOf(outDir);
  const realInputs = inputs.map(realPathOf);
  const sources = new Set([...layout.values()].map(realPathOf));
  for (const [target, source] of layout) {
    // A link at the target is replaced, not written through.
    const real = join(realPathOf(dirname(target)), basename(target));
    const isIn = (input: string): boolean =>
      isWithin(real, input) && !(isWithin(realOutDir, input) && isWithin(real, realOutDir));
    if (sources.has(real) || realInputs.some(isIn)) {
      throw overwrites(`${shown(source)} would be written to ${shown(real)}, which is input.`);
    }
  }
}

/** Decides where every file goes, before any is written. */
export function layOut(inputs: string[], outDir: string | undefined, reporter: Reporter): Layout {
  if (!outDir) return inPlace(inputs, reporter);
  checkOutDir(inputs, outDir);
  const walk = { skip: realPathOf(outDir), followsLinks: true };
  const layout: Layout = new Map();
  for (const { path, name } of inputs.flatMap((input) => listFiles(input, walk, reporter))) {
    const target = join(outDir, name);
    const rival = layout.get(target);
    if (rival && realPathOf(rival) !== realPathOf(path)) {
      throw new CommandError(
        `${shown(rival)} and ${shown(path)} would both be written to ${shown(target)}. ` +
          "Name a folder that holds both, or give each its own run and --out-dir.",
      );
    }
    layout.set(target, path);
  }
  checkForOverwrites(layout, inputs, outDir);
  return layout;
}
