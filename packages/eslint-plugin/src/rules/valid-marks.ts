import type { Rule } from "eslint";
import { analysesOf } from "../marks.js";

export const validMarks: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Report every mark that would fail the build" },
    hasSuggestions: true,
    schema: [],
  },
  create: (context) => ({
    Program() {
      const { sourceCode } = context;
      for (const problem of analysesOf(context).flatMap(({ problems }) => problems)) {
        const { code, message, remedy, start, end, suggestion } = problem;
        context.report({
          loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
          message: `[yieldy/${code}] ${message} ${remedy}`,
          suggest: (suggestion ? [suggestion] : []).map(({ title, edits }) => ({
            desc: title,
            fix: (fixer) =>
              edits.map((edit) => fixer.replaceTextRange([edit.start, edit.end], edit.text)),
          })),
        });
      }
    },
  }),
};
