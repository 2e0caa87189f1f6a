import type { Identifier, LabeledStatement, Loop, Node, Program } from "@babel/types";
import { MARK_LABEL } from "../parse/keyword.js";
import { walk, type Place } from "../parse/walk.js";
import {
  boundNames,
  isArithmetic,
  isCommonJs,
  isForX,
  isFunction,
  isLoop,
  isNamed,
  isVariable,
  mayBeSlow,
} from "./nodes.js";

/** A function, static block, namespace or program: what decides whether its loops can await. */
export interface Owner {
  kind: "owner";
  place: Place;
  /** The nearest loop or owner around it. */
  outer: Region | undefined;
  usesAwaitAsName: boolean;
}

export interface LoopInfo {
  kind: "loop";
  node: Loop;
  /** The loop with its labels. */
  statement: Place;
  labels: LabeledStatement[];
  owner: Owner;
  outer: Region;
  /** Whether an iteration may run code of unknown length, apart from its inner loops. */
  hasCalls: boolean;
  /** The variables that it assigns the result of arithmetic. */
  calculated: Set<string>;
  /** The names that its head declares with `let`, `const` or `using`. */
  bindings: string[];
  /** Whether a closure may keep one iteration's bindings. */
  isCaptured: boolean;
  /** Whether the expression after `of` may mention a binding, which is not initialised there. */
  sourceSeesBindings: boolean;
}

export type Region = Owner | LoopInfo;

/** Everything that the later passes need to know of a file, from one walk of its tree. */
export interface Survey {
  /** Outer ones before inner ones. */
  regions: Region[];
  /** Every statement with the `yieldy` label or keyword. */
  markLabels: LabeledStatement[];
  /** For each label, its name in each `break` and `continue` that goes to it. */
  jumps: Map<LabeledStatement, Identifier[]>;
  /** The names that a generated one could clash with. */
  underscoredNames: Set<string>;
  hasModuleSyntax: boolean;
  hasCommonJsNames: boolean;
}

const isOwner = (node: Node): boolean =>
  isFunction(node) || /^(?:Program|StaticBlock|TSModuleBlock)$/.test(node.type);

const MODULE_STATEMENT = /^(?:Import|Export(?:All|Default|Named))Declaration$/;

function describeLoop(place: Place, node: Loop, outer: Region): LoopInfo {
  const labels: LabeledStatement[] = [];
  let statement = place;
  while (statement.parent!.node.type === "LabeledStatement") {
    statement = statement.parent!;
    labels.unshift(statement.node as LabeledStatement);
  }
  const head = isForX(node) ? node.left : "init" in node ? node.init : undefined;
  return {
    kind: "loop",
    node,
    statement,
    labels,
    owner: outer.kind === "owner" ? outer : outer.owner,
    outer,
    hasCalls: node.type === "ForInStatement" || (node.type === "ForOfStatement" && node.await),
    bindings: head?.type === "VariableDeclaration" && head.kind !== "var" ? boundNames(head) : [],
    calculated: new Set(),
    isCaptured: false,
    sourceSeesBindings: false,
  };
}

export function surveyProgram(program: Program): Survey {
  const survey: Survey = {
    regions: [],
    markLabels: [],
    jumps: new Map(),
    underscoredNames: new Set(),
    hasModuleSyntax: program.body.some(({ type }) => MODULE_STATEMENT.test(type)),
    hasCommonJsNames: false,
  };
  let region: Region | undefined;
  /** How many functions and classes the walk is inside. */
  let closureDepth = 0;
  /** For each name, the loops around the walk that bind it. `eval` stands for any name. */
  const binders = new Map<string, { loop: LoopInfo; closureDepth: number }[]>();

  function noteVariable({ name, start }: Identifier): void {
    if (name === "await") {
      for (let at = region; at; at = at.outer) if (at.kind === "owner") at.usesAwaitAsName = true;
    }
    for (const binder of binders.get(name) ?? []) {
      const { loop } = binder;
      if (name === "eval" || closureDepth > binder.closureDepth) loop.isCaptured = true;
      if (isForX(loop.node) && start! >= loop.node.right.start! && start! < loop.node.right.end!) {
        loop.sourceSeesBindings = true;
      }
    }
  }

  function enterLoop(place: Place, node: Loop): () => void {
    const loop = describeLoop(place, node, region!);
    const names = loop.bindings.length ? [...loop.bindings, "eval"] : [];
    for (const name of names) {
      if (!binders.has(name)) binders.set(name, []);
      binders.get(name)!.push({ loop, closureDepth });
    }
    survey.regions.push((region = loop));
    return () => {
      for (const name of names) binders.get(name)!.pop();
      region = loop.outer;
    };
  }

  function enterOwner(place: Place): () => void {
    const owner: Owner = { kind: "owner", place, outer: region, usesAwaitAsName: false };
    survey.regions.push((region = owner));
    closureDepth++;
    return () => {
      closureDepth--;
      region = owner.outer;
    };
  }

  /** The head's first part runs once, so a call there counts for the loop around it. */
  function noteCall({ start }: Node): void {
    if (region?.kind !== "loop") return;
    const { node, outer } = region;
    const once = isForX(node) ? node.right : "init" in node ? node.init : undefined;
    if (!once || start! < once.start! || start! >= once.end!) region.hasCalls = true;
    else if (outer.kind === "loop") outer.hasCalls = true;
  }

  function noteJump(jump: Place, label: Identifier): void {
    for (let at = jump.parent; at; at = at.parent) {
      const { node } = at;
      if (
        node.type !== "LabeledStatement" ||
        node.label.name !== label.name ||
        node.extra?.isKeyword
      )
        continue;
      if (!survey.jumps.has(node)) survey.jumps.set(node, []);
      survey.jumps.get(node)!.push(label);
      return;
    }
  }

  const isAtTopLevel = (): boolean =>
    (region!.kind === "loop" ? region!.owner : region!).place.node === program;

  walk(program, (place) => {
    const { node } = place;
    if (node.type === "Identifier" || node.type === "JSXIdentifier") {
      if (node.name.startsWith("_")) survey.underscoredNames.add(node.name);
      if (isCommonJs(place)) survey.hasCommonJsNames = true;
      if (isVariable(place)) noteVariable(node as Identifier);
      return;
    }
    if (node.type === "ForOfStatement" && node.await && isAtTopLevel())
      survey.hasModuleSyntax = true;
    if (isLoop(node)) return enterLoop(place, node);
    if (isOwner(node)) return enterOwner(place);
    if (mayBeSlow(node)) noteCall(node);
    switch (node.type) {
      case "AssignmentExpression":
        if (region?.kind === "loop" && node.left.type === "Identifier" && isArithmetic(node)) {
          region.calculated.add(node.left.name);
        }
        return;
      case "ClassBody":
        closureDepth++;
        return () => void closureDepth--;
      case "LabeledStatement":
        if (node.label.name === MARK_LABEL) survey.markLabels.push(node);
        return;
      case "BreakStatement":
      case "ContinueStatement":
        if (node.label) noteJump(place, node.label);
        return;
      case "MetaProperty":
        if (isNamed(node.meta, "import")) survey.hasModuleSyntax = true;
        return;
      case "AwaitExpression":
        if (isAtTopLevel()) survey.hasModuleSyntax = true;
        return;
      case "TSImportEqualsDeclaration":
      case "TSExportAssignment":
        survey.hasCommonJsNames = true;
        return;
      default:
        return;
    }
  });
  return survey;
}
