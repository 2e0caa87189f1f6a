import { relative } from "node:path";

/** A mistake of the user's. Its message says what to do, so no stack is printed. */
export class CommandError extends Error {}

/** A path as the user would type it. */
export const shown = (path: string): string => relative(process.cwd(), path) || ".";

/** The text to print for an error that the user can mend. Any other is a bug, and is thrown on. */
function describeError(error: unknown): string {
  if (!(error instanceof Error)) throw error;
  if (error.name === "YieldyError") return `${error.message}\n`;
  if (error instanceof CommandError || "syscall" in error) return `yieldy: ${error.message}`;
  throw error;
}

export const count = (number: number, noun: string): string =>
  `${number} ${noun}${number === 1 ? "" : "s"}`;

/** Prints errors and warnings. A wrong package.json is met by many files, so each prints once. */
export class Reporter {
  readonly #errors = new Set<string>();

  get errorCount(): number {
    return this.#errors.size;
  }

  error(error: unknown): void {
    const text = describeError(error);
    if (!this.#errors.has(text)) console.error(text);
    this.#errors.add(text);
  }

  warn(text: string): void {
    console.error(`yieldy: warning: ${text}`);
  }

  attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      for (const each of error instanceof AggregateError ? error.errors : [error]) this.error(each);
    }
  }
}
