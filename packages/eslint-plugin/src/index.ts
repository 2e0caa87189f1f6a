import type { ESLint, Linter } from "eslint";
import { processor } from "./processor.js";
import { noDroppedPromise } from "./rules/no-dropped-promise.js";
import { noLateActivation } from "./rules/no-late-activation.js";
import { noLateEvent } from "./rules/no-late-event.js";
import { noLateTransaction } from "./rules/no-late-transaction.js";
import { noLoopInEffect } from "./rules/no-loop-in-effect.js";
import { noLostMemoization } from "./rules/no-lost-memoization.js";
import { noMisspeltPragma } from "./rules/no-misspelt-pragma.js";
import { noSharedState } from "./rules/no-shared-state.js";
import { noUnhandledRejection } from "./rules/no-unhandled-rejection.js";
import { noUnreachedFunction } from "./rules/no-unreached-function.js";
import { pragmaUsesVars } from "./rules/pragma-uses-vars.js";
import { validMarks } from "./rules/valid-marks.js";

const recommended: Linter.Config = {
  name: "yieldy/recommended",
  rules: {
    "yieldy/valid-marks": "error",
    "yieldy/pragma-uses-vars": "error",
    "yieldy/no-late-event": "warn",
    "yieldy/no-late-transaction": "warn",
    "yieldy/no-late-activation": "warn",
    "yieldy/no-loop-in-effect": "warn",
    "yieldy/no-dropped-promise": "warn",
    "yieldy/no-unhandled-rejection": "warn",
    "yieldy/no-misspelt-pragma": "warn",
    "yieldy/no-shared-state": "warn",
    "yieldy/no-unreached-function": "warn",
    "yieldy/no-lost-memoization": "warn",
  },
  processor,
  // A file can have one processor, and these kinds have their own.
  ignores: ["**/*.{vue,svelte,astro,md,mdx,html,json,jsonc,json5,css,yml,yaml}"],
};

const plugin: ESLint.Plugin & { configs: { recommended: Linter.Config } } = {
  meta: { name: "yieldy" },
  rules: {
    "valid-marks": validMarks,
    "pragma-uses-vars": pragmaUsesVars,
    "no-late-event": noLateEvent,
    "no-late-transaction": noLateTransaction,
    "no-late-activation": noLateActivation,
    "no-loop-in-effect": noLoopInEffect,
    "no-dropped-promise": noDroppedPromise,
    "no-unhandled-rejection": noUnhandledRejection,
    "no-misspelt-pragma": noMisspeltPragma,
    "no-shared-state": noSharedState,
    "no-unreached-function": noUnreachedFunction,
    "no-lost-memoization": noLostMemoization,
  },
  processors: { "stock-rules": processor },
  configs: { recommended },
};

recommended.plugins = { yieldy: plugin };

export default plugin;
