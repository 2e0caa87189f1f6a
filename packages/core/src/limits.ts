/** Characters in one pragma line, its remark included. */
export const LONGEST_PRAGMA = 2000;

/** Marked loops inside one another. Each adds levels that the host compiler must recurse through. */
export const DEEPEST_NESTING = 100;
