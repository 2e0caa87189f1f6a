import { createRequire } from "node:module";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");
export const require = createRequire(join(ROOT, "package.json"));
export const requireOtherVersion = createRequire(join(ROOT, "test/versions/package.json"));

const requireBabel = process.env.YIELDY_TEST_BABEL === "8" ? requireOtherVersion : require;
export const babel = requireBabel("@babel/core");
export const yieldyBabel = require("yieldy/babel");
const yieldySwc = require("yieldy/swc");

export const preset = (name) => requireBabel.resolve(`@babel/preset-${name}`);

/** Babel's options apart from the plugin: strip types and JSX, and leave the rest. */
export const BABEL_OPTIONS = {
  configFile: false,
  babelrc: false,
  compact: false,
  overrides: [
    { test: /\.[cm]?tsx?$/, presets: [preset("typescript")] },
    { test: /\.[jt]sx$/, presets: [[preset("react"), { runtime: "classic", development: false }]] },
    { test: /\.cjs$/, sourceType: "script" },
  ],
};

export function swcOptions(filename) {
  const hasJsx = filename.endsWith("x");
  const parser = /\.[cm]?tsx?$/.test(filename)
    ? { syntax: "typescript", tsx: hasJsx }
    : { syntax: "ecmascript", jsx: hasJsx, explicitResourceManagement: true };
  return {
    swcrc: false,
    filename,
    isModule: !filename.endsWith(".cjs"),
    jsc: { parser, target: "esnext" },
  };
}

/** Each takes source, and `{ filename, ...pluginOptions }`, and returns JavaScript. */
export const EMITTERS = {
  babel: (source, { filename = "input.js", ...options } = {}) =>
    babel.transformSync(source, { ...BABEL_OPTIONS, filename, plugins: [[yieldyBabel, options]] })
      .code,
  swc: (source, { filename = "input.js", ...options } = {}) =>
    yieldySwc.transformSync(source, { ...swcOptions(filename), yieldy: options }).code,
};

export const EACH_EMITTER = Object.entries(EMITTERS);

/** Compiles the marks and nothing else. */
export function compileText(source, { filename = "/input.js", ...options } = {}) {
  return require("yieldy/rollup")(options).transform.handler(source, filename)?.code ?? source;
}

/** The program with its marks left to mean nothing. */
export const withoutMarks = (source, filename = "input.js") =>
  babel.transformSync(
    source.replace(/(?<=^\s*|: )yieldy[ \t]+(?=(?:for|while|do) )(?!.*\$\{)/gm, ""),
    {
      ...BABEL_OPTIONS,
      filename,
    },
  ).code;

/** Node 20 has no `using`, and of the compilers here only TypeScript lowers it in every place. */
function toCommonJs(code) {
  if (!/\busing\b/.test(code)) {
    const options = { swcrc: false, jsc: { target: "esnext" }, module: { type: "commonjs" } };
    return require("@swc/core").transformSync(code, options).code;
  }
  const compilerOptions = { module: "commonjs", target: "es2022" };
  return require("typescript").transpileModule(code, { compilerOptions }).outputText;
}

/** Runs JavaScript as a CommonJS module, and returns its exports. */
export function load(code, requireModule = require) {
  const isModule = /(?:^|; )(?:import|export)[ {]/m.test(code);
  const script = isModule ? toCommonJs(code) : code;
  const module = { exports: {} };
  new Function("module", "exports", "require", script.replace(/^#!.*/, ""))(
    module,
    module.exports,
    requireModule,
  );
  return module.exports;
}

/** Compiles a module with Babel, and returns its exports. */
export const build = (source, options) => load(EMITTERS.babel(source, options));

export function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error("Expected an error, and none was thrown.");
}
