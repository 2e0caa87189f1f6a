import { isUtf8 } from "node:buffer";

export interface Decoded {
  /** Without a byte-order mark. */
  text: string;
  /** Turns text into bytes as the file had them, its byte-order mark included. */
  encode(text: string): Buffer;
}

const BOM = "\uFEFF";

/** Decodes a file so that what is not edited comes out as the same bytes. */
export function decode(bytes: Buffer): Decoded {
  const head = bytes.length % 2 ? "" : bytes.toString("hex", 0, 2);
  const isUtf16 = head === "fffe" || head === "feff";
  const inOrder = (buffer: Buffer): Buffer =>
    head === "feff" ? Buffer.from(buffer).swap16() : buffer;
  // Latin-1 gives each byte a character, so it carries any code page through unchanged.
  const encoding = isUtf16 ? "utf16le" : isUtf8(bytes) ? "utf8" : "latin1";
  const mark = inOrder(Buffer.from(BOM, isUtf16 ? "utf16le" : "utf8"));
  const prefix = mark.equals(bytes.subarray(0, mark.length)) ? mark : Buffer.alloc(0);
  return {
    text: inOrder(bytes.subarray(prefix.length)).toString(encoding),
    encode: (text) => Buffer.concat([prefix, inOrder(Buffer.from(text, encoding))]),
  };
}
