import typescript from "typescript-eslint";
import yieldy from "yieldy/eslint";
import { require, requireOtherVersion } from "./compile.js";

const { Linter } = (process.env.YIELDY_TEST_ESLINT === "9" ? requireOtherVersion : require)(
  "eslint",
);

const linterWith =
  (filename, parserConfig) =>
  (code, ...configs) =>
    new Linter().verify(code, [parserConfig, yieldy.configs.recommended, ...configs], filename);

export const EACH_PARSER = [
  [`ESLint ${Linter.version}`, linterWith("input.js", {})],
  [
    `ESLint ${Linter.version} with the TypeScript parser`,
    linterWith("input.ts", { files: ["**/*.ts"], languageOptions: { parser: typescript.parser } }),
  ],
];
