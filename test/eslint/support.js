import { describe, expect, test } from "vitest";

/** For each rule, `warns` has code that gets its one warning, and `quiet` code that gets none. */
export function testRules(rules, lint) {
  describe.each(Object.entries(rules))("%s", (rule, { warns, quiet }) => {
    test.each(warns)("warns of %j", (code) => {
      expect(lint(code)).toMatchObject([{ ruleId: `yieldy/${rule}`, severity: 1 }]);
    });

    test.each(quiet)("stays quiet on %j", (code) => {
      expect(lint(code)).toEqual([]);
    });
  });
}
