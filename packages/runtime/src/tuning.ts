// The runtime's numbers. In a module with no imports, so that the build writes each one in place.

export const USER_BLOCKING = 0;
export const USER_VISIBLE = 1;
export const BACKGROUND = 2;

/** Short enough that a frame, and a key press, wait for little more than one slice. */
export const DEFAULT_BUDGET = 5;
export const DEFAULT_HIDDEN_BUDGET = 500;

/** The milliseconds between clock reads that a loop's stride aims at. */
export const READ_INTERVAL = 0.25;
/** An iterator's `next` or a callback can be as slow as any call, whatever the body looks like. */
export const LONGEST_STRIDE_WITH_CALLS = 64;
/** A loop longer than this can afford to find its stride anew on its next run. */
export const SHORT_LOOP = 1000;
/** A clock that stands still for this many reads is taken to be frozen, and the loop yields. */
export const MOST_STALLS = 16000;
/** A test may have frozen `Date`, so it is trusted only this many times in a row. */
export const MOST_READS_SKIPPED = 16;

/** A priority that has been passed over this many times gets the next turn. */
export const MOST_TURNS_SKIPPED = 16;

/** The milliseconds after which a frame is overdue, and after which it is taken not to be coming. */
export const FRAME_OVERDUE = 16;
export const FRAME_LOST = 100;
