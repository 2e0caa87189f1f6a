// The same job twice. Only the mark and the `async` that it needs differ.

function addLine(index, line, number) {
  for (const word of line.toLowerCase().split(/\W+/)) {
    if (!word) continue;
    if (!index.has(word)) index.set(word, []);
    index.get(word).push(number);
  }
}

export function indexPlain(lines) {
  const index = new Map();
  for (const [number, line] of lines.entries()) addLine(index, line, number);
  return index;
}

export async function indexMarked(lines) {
  const index = new Map();
  // @yieldy
  for (const [number, line] of lines.entries()) addLine(index, line, number);
  return index;
}
