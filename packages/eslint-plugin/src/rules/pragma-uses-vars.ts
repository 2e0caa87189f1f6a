import type { Rule } from "eslint";
import { LOOPS, markedLoopsOf } from "../marks.js";
import type { Node } from "../syntax.js";

export const pragmaUsesVars: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Count a name in `signal=` or `progress=` as used" },
    schema: [],
  },
  create(context) {
    const marked = markedLoopsOf(context);
    return {
      [LOOPS](node: Node) {
        const options = marked.get(node.range![0])?.options;
        for (const path of [options?.signal, options?.progress]) {
          // The path is read outside the loop, where the loop's own bindings do not hide it.
          if (path) context.sourceCode.markVariableAsUsed(path.split(/[?.]/, 1)[0]!, node.parent!);
        }
      },
    };
  },
};
