// Bytes, minified and gzipped, in a browser bundle.
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { compile, ROOT } from "../engines.mjs";

const ONE_LOOP = `export async function total(rows, score) {
  let sum = 0;
  // @yieldy
  for (const row of rows) sum += score(row);
  return sum;
}`;

function gzippedSize(contents) {
  const options = { bundle: true, minify: true, format: "esm", write: false };
  const [output] = buildSync({ ...options, stdin: { contents, resolveDir: ROOT } }).outputFiles;
  return gzipSync(output.contents, { level: 9 }).length;
}

export const size = () => ({
  oneLoop: gzippedSize(compile(ONE_LOOP)),
  wholeRuntime: gzippedSize('export * from "yieldy/runtime";'),
});
