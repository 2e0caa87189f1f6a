import { rootOfPath } from "@yieldy/core";
import type { Rule } from "eslint";
import { analysesOf, markedCodeIn, nodeOfMarked } from "../marks.js";

export const pragmaUsesVars: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Count a name in `signal=` or `progress=` as used" },
    schema: [],
  },
  create: (context) => ({
    Program() {
      for (const marked of analysesOf(context).flatMap(markedCodeIn)) {
        for (const path of [marked.options.signal, marked.options.progress]) {
          if (!path) continue;
          // The path is read outside the marked code, whose own bindings do not hide it.
          const outside = nodeOfMarked(context, marked).parent!;
          context.sourceCode.markVariableAsUsed(rootOfPath(path), outside);
        }
      }
    },
  }),
};
