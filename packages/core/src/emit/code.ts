import type { Node } from "@babel/types";

/** Generated text with holes for the user's own nodes. Each emitter fills the holes its own way. */
export type Code = readonly (string | Node)[];

type Part = string | number | Node | Code | undefined | null | false;

/** Builds code on one line, so that the user's lines keep their numbers. Absent parts are left out. */
export function code(texts: TemplateStringsArray, ...parts: Part[]): Code {
  const pieces: (string | Node)[] = [];
  const add = (part: Part): void => {
    if (Array.isArray(part)) (part as Code).forEach(add);
    else if (typeof part === "number") pieces.push(String(part));
    else if (part) pieces.push(part as string | Node);
  };
  texts.forEach((text, index) => {
    add(text.replace(/(?: *\n *)+/g, " "));
    add(parts[index]);
  });
  return pieces;
}

/** The parts that are present, with commas between them. */
export function commas(...parts: Part[]): Code {
  return parts
    .filter((part) => part && !(Array.isArray(part) && !part.length))
    .flatMap((part, index) => code`${index > 0 && ", "}${part}`);
}

/** Users' text as a string literal that is safe in any script, an inline one too. */
export function literal(text: string): string {
  return JSON.stringify(text).replace(
    /[<\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
