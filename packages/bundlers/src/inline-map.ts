import { basename } from "node:path";
import { readInputMap, type Compiled } from "@yieldy/core";

export function withInlineMap(compiled: Compiled, source: string, path: string): string {
  const inputMap = readInputMap(source, path);
  const map = inputMap ? compiled.map(inputMap) : { ...compiled.map(), sources: [basename(path)] };
  const encoded = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${compiled.code}\n//# sourceMappingURL=data:application/json;base64,${encoded}`;
}
