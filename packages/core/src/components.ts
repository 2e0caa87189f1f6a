import type { Span } from "./problems.js";

export interface Script extends Span {
  /** The extension of a file in the same language. */
  language: string;
}

const COMMENT_OR_SCRIPT =
  /<!--[^]*?-->|(<script(?=[\s>])(?:"[^"]*"|'[^']*'|[^"'>])*(?<!\/)>)([^]*?)<\/script\s*>/g;

export const isComponent = (filename = ""): boolean => /\.(?:vue|svelte)$/.test(filename);

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}\\s*=\\s*["']?([\\w/+-]+)`).exec(tag)?.[1];

/** The JavaScript and TypeScript blocks of a Vue or Svelte file. */
export function findScripts(source: string): Script[] {
  return Array.from(source.matchAll(COMMENT_OR_SCRIPT)).flatMap(
    ({ 1: tag, 2: text = "", index }) => {
      if (!tag) return [];
      const language = attribute(tag, "lang")?.replace("typescript", "ts") ?? "js";
      const isCode =
        /^[jt]sx?$/.test(language) && /module|script/.test(attribute(tag, "type") ?? "module");
      const start = index + tag.length;
      return isCode ? [{ start, end: start + text.length, language }] : [];
    },
  );
}
