const SYLLABLES = "ba ko mi ren sol ta vu ne pli dor ca lu shi fen o ga".split(" ");

/** The same lines of made-up words on every run. */
export function generateLines(count) {
  let seed = 1;
  const below = (limit) => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 12) % limit;
  const word = () =>
    Array.from({ length: 1 + below(3) }, () => SYLLABLES[below(SYLLABLES.length)]).join("");
  const vocabulary = Array.from({ length: 20_000 }, word);
  const line = () =>
    `${Array.from({ length: 12 }, () => vocabulary[below(vocabulary.length)]).join(" ")}.`;
  return Array.from({ length: count }, line);
}
