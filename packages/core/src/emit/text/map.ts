import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";

/** A piece of the output. */
export interface Chunk {
  text: string;
  /** The offset in the source that it is copied from. */
  from?: number;
  /** For generated code, the offset of what it stands for. */
  origin?: number | undefined;
}

/** Words, single marks and line ends. Like other tools' maps, this one counts lines by "\n" alone. */
const TOKEN = /\n|[\w$]+|\S/g;

function locator(source: string): (offset: number) => [line: number, column: number] {
  const lineStarts = [0, ...Array.from(source.matchAll(/\n/g), ({ index }) => index + 1)];
  let line = 0;
  // Offsets mostly come in order, so the last line is a near start.
  return (offset) => {
    while (offset < lineStarts[line]!) line--;
    while (offset >= (lineStarts[line + 1] ?? Infinity)) line++;
    return [line, offset - lineStarts[line]!];
  };
}

export function mappingsOf(chunks: readonly Chunk[], source: string): string {
  const locate = locator(source);
  const lines: SourceMapSegment[][] = [[]];
  let column = 0;
  for (const { text, from, origin } of chunks) {
    let lineStart = -column;
    let segments = lines.at(-1)!;
    if (from === undefined)
      segments.push(origin === undefined ? [column] : [column, 0, ...locate(origin)]);
    for (const { 0: token, index } of text.matchAll(from === undefined ? /\n/g : TOKEN)) {
      if (token === "\n") {
        lines.push((segments = []));
        lineStart = index + 1;
      } else {
        segments.push([index - lineStart, 0, ...locate(from! + index)]);
      }
    }
    column = text.length - lineStart;
  }
  return encode(lines);
}
