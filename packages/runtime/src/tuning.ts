// The runtime's numbers. In a module with no imports, so that the build writes each one in place.

export const USER_BLOCKING = 0;
export const USER_VISIBLE = 1;
export const BACKGROUND = 2;

/** Short enough that a frame, and a key press, wait for little more than one slice. */
export const DEFAULT_BUDGET = 5;
export const DEFAULT_HIDDEN_BUDGET = 500;
export const DEFAULT_STALL_THRESHOLD = 50;

/**
 * The milliseconds between clock reads that a stride aims at. That is 2 items of 2 µs, so they stay
 * within the safe stride even where a browser's jitter hides half of the time.
 */
export const READ_INTERVAL = 0.004;
/** The milliseconds for which a working clock may show no change, as Firefox's and Safari's do. */
export const COARSEST_TICK = 1;
/** The stride that is safe at 2 µs, 4 of the longest 16. Items get it until the clock has ticked. */
export const SAFE_SHARE = 0.25;
/**
 * The milliseconds that such a stride may take. Otherwise the reads of code that is not yet
 * optimised, and each page fault, would pass for slow items and keep the stride near 1.
 */
export const SAFE_INTERVAL = 0.05;
/** Slow enough that the steps of three outer loops, which cost nothing, leave a stride of 1. */
export const STRIDE_GROWTH = 1.25;
/** Enough to get past the steps of three outer loops, to an item. */
export const SINGLE_STEPS = 4;
/** A generator's `next` or a callback can be as slow as any call, whatever the body looks like. */
export const LONGEST_STRIDE_WITH_CALLS = 16;
/** Of a loop that makes no call that could be slow. */
export const LONGEST_BOUNDED_STRIDE = 1024;
/** The output of 0.1.0 counts on 64 calls between two reads, so its strides are cut by this. */
export const RELEASED_STRIDE_SHARE = 0.25;
/** A clock that stands still for this many reads is taken to be frozen, and the loop yields. */
export const MOST_STALLS = 64000;
/** Reading a signal this many times costs about as much as listening to it. */
export const TRIPWIRE_AFTER = 512;

/** A priority that has been passed over this many times gets the next turn. */
export const MOST_TURNS_SKIPPED = 16;
/** After this many microtasks with no check, each loop is taken to have ended or to wait for the host. */
export const QUIET_MICROTASKS = 16;
/** The most loops that ask for their task's priority in one slice. The rest ask at a later yield. */
export const MOST_PROBES = 4;

/** The milliseconds after which a task that was posted is taken not to be coming. */
export const TASK_LOST = 100;
/** The milliseconds after which a frame is overdue. */
export const FRAME_OVERDUE = 16;

/** What a call or a built-in's item takes off a deep mark's countdown of 1,024: a clock read every 16. */
export const CALL_WEIGHT = 64;
/** The calls of copies that may nest on the engine's stack. Each takes several of its frames. */
export const DEEPEST_NATIVE_CALL = 100;
/** More paused calls than any engine's stack has room for: the recursion has no end. */
export const MOST_PAUSED_CALLS = 200000;
/** A function is called as written once this many of its calls in a row were short. */
export const CALLS_BEFORE_TRUST = 256;
/** The weight of a short call: 256 iterations that make calls. */
export const MOST_STEPS_OF_SHORT_CALL = 16384;
/** More than that, for a function that is never to be taken for short. */
export const ENDLESS_WEIGHT = 32768;
/** One call in this many still goes to the copy, in case they have grown. */
export const PLAIN_CALLS_PER_SAMPLE = 64;
/** From this length on, a sort first asks whether two runs are in order already. */
export const SHORTEST_SORTED_RUN = 8;
export const HOLES_PER_TICK = 1024;
/** A sort makes room for this many items at once. An array-like may claim any length. */
export const LONGEST_RESERVED_LIST = 4000000;
