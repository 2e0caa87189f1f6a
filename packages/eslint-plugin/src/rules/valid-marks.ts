import type { Rule } from "eslint";
import { analysesOf } from "../marks.js";
import { locationOf } from "../syntax.js";

export const validMarks: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Report every mark that would fail the build" },
    hasSuggestions: true,
    schema: [],
  },
  create: (context) => ({
    Program() {
      for (const problem of analysesOf(context).flatMap(({ problems }) => problems)) {
        const { code, message, remedy, suggestion } = problem;
        context.report({
          loc: locationOf(context, problem),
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
