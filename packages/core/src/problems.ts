import { DEEPEST_NESTING, LONGEST_PRAGMA } from "./limits.js";

export type ErrorCode =
  | "not-async"
  | "cannot-await"
  | "misplaced-pragma"
  | "unknown-option"
  | "bad-option"
  | "lost-mark"
  | "too-deep"
  | "syntax";

export interface Span {
  start: number;
  end: number;
}

export interface Edit extends Span {
  text: string;
}

export interface Suggestion {
  title: string;
  edits: Edit[];
}

export interface Complaint {
  code: ErrorCode;
  message: string;
  remedy: string;
}

export interface Problem extends Complaint, Span {
  suggestion?: Suggestion | undefined;
}

export function problemAt(span: Span, complaint: Complaint, suggestion?: Suggestion): Problem {
  return { ...complaint, start: span.start, end: span.end, suggestion };
}

const complaint = (code: ErrorCode, message: string, remedy: string): Complaint => ({
  code,
  message,
  remedy,
});

/** Users' text, kept to one short line. */
const quote = (text: string): string =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

const MOVE_MARK =
  "Put the mark on its own line, directly above a loop, a function or a statement with a call.";

/** Every build error's wording. */
export const complaints = {
  notAsync: (name: string) =>
    complaint(
      "not-async",
      `Marked code has to await, but ${name ? `the function ${quote(name)}` : "its function"} is not async.`,
      "Make the function async, and await its calls. Or write `@yieldy async`, and the build adds `async` for you. To keep it synchronous, write `@yieldy pausable` above it and mark its caller.",
    ),
  cannotAwait: (place: string) =>
    complaint(
      "cannot-await",
      `Marked code has to await, which ${place} cannot do.`,
      "Move the code into an async function, or remove the mark.",
    ),
  cannotBeAsync: (reason: string, remedy: string) =>
    complaint("cannot-await", `This function cannot be made async: ${reason}.`, remedy),
  reachesNothing: () =>
    complaint("misplaced-pragma", "This mark stands before no statement or function.", MOVE_MARK),
  trailsCode: () =>
    complaint("misplaced-pragma", "This mark trails other code on its line.", MOVE_MARK),
  nothingToPause: () =>
    complaint(
      "misplaced-pragma",
      "The marked code has no call and no loop, so it could never pause.",
      MOVE_MARK,
    ),
  callsOutOfReach: () =>
    complaint(
      "misplaced-pragma",
      "The marked code's only calls are where it cannot pause: in a class, a macro or a component's children.",
      "Move the call into a statement of its own, and mark that.",
    ),
  functionWithoutLoops: () =>
    complaint(
      "misplaced-pragma",
      "This mark reaches no loop in the function's own body.",
      "Write `@yieldy deep` to pause inside the function's calls, such as `forEach` and `map`. Or remove the mark.",
    ),
  fileWithoutLoops: () =>
    complaint(
      "misplaced-pragma",
      "A mark at the top of a file covers the file, and this one reaches no loop in an async function.",
      "Make the function that holds the loop async, or write `@yieldy deep` to pause inside calls. To mark only the first statement, put an import or `export {};` above the mark.",
    ),
  nothingPausable: () =>
    complaint(
      "misplaced-pragma",
      "This `pausable` mark reaches no function that can pause.",
      "Put it above a synchronous function or a class, or at the top of their file. Constructors, accessors, generators, async functions and decorated classes cannot pause, nor can functions with `eval`, `with` or a tagged template.",
    ),
  inUnbundledScript: () =>
    complaint(
      "misplaced-pragma",
      "Astro does not bundle a script that has attributes, so this one cannot import the runtime.",
      "Remove the attributes, such as `is:inline`, or move the marked code to a script without any.",
    ),
  lostMark: () =>
    complaint(
      "lost-mark",
      "Another tool compiled this file before yieldy could, and a mark in it was lost.",
      "List yieldy ahead of that tool, or have the tool keep comments and async functions. " +
        "For @rollup/plugin-typescript, set `removeComments: false` and a `target` of ES2018 or later, and put each mark directly above its loop.",
    ),
  unknownOption: (key: string, nearest: string) =>
    complaint(
      "unknown-option",
      `${quote(key)} is not an option.`,
      `Did you mean \`${nearest}\`? In a pragma, put remarks after \` -- \`.`,
    ),
  unknownPragma: (word: string) =>
    complaint(
      "unknown-option",
      `${quote(word)} is not a pragma.`,
      "Did you mean `@yieldy-ignore`?",
    ),
  badValue: (key: string, value: string, expected: string) =>
    complaint("bad-option", `${quote(value)} is not a value for \`${key}\`.`, `Give ${expected}.`),
  malformedPragma: () =>
    complaint(
      "bad-option",
      "This pragma's options cannot be read.",
      "Write them after a space, as `key=value` with no space around the `=`.",
    ),
  conflict: (first: string, second: string) =>
    complaint("bad-option", `\`${first}\` conflicts with \`${second}\`.`, "Keep one of the two."),
  takesNoOptions: (form: string) =>
    complaint(
      "bad-option",
      `\`${form}\` takes no options.`,
      "Remove them, or put a remark after ` -- `.",
    ),
  unknownPrivateName: (name: string) =>
    complaint(
      "bad-option",
      `No class around this mark declares ${quote(name)}.`,
      "Name a private field of an enclosing class.",
    ),
  declaredInside: (name: string) =>
    complaint(
      "bad-option",
      `A deep mark reads its options as it starts, and ${quote(name)} is declared inside the marked function.`,
      "Pass it as a parameter, or move the mark to a statement below its declaration.",
    ),
  pragmaTooLong: () =>
    complaint(
      "bad-option",
      `This pragma is longer than ${LONGEST_PRAGMA} characters.`,
      "Shorten it, or move its remark to the next line.",
    ),
  nestedTooDeep: () =>
    complaint(
      "too-deep",
      `More than ${DEEPEST_NESTING} marked loops or statements are nested here.`,
      "Move the inner loops into a function, or take them out with `@yieldy-ignore`.",
    ),
  tooDeepToParse: () =>
    complaint(
      "too-deep",
      "This file is nested too deeply to parse.",
      "Move the marked loops to a file of their own.",
    ),
  syntax: (message: string) =>
    complaint("syntax", `${message}.`, "Correct the syntax: marks are found by parsing the file."),
};
