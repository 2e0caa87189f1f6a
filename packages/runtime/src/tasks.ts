import { host, nodeModule } from "./host.js";

// Taken at import, ahead of any fake timers.
const { setTimeout } = host;

/** A frame that is this many milliseconds late is waited for. */
const FRAME_OVERDUE = 16;
/** A visible page may get no frames, as in an iframe that is out of view. */
const LONGEST_FRAME_WAIT = 50;

/** Runs `work` in a new task, which queues fairly with input, timers and I/O. */
export function postTask(work: () => void): void {
  // Not `scheduler.yield()`: its continuations starve timers and frames.
  if (host.scheduler?.postTask) {
    host.scheduler.postTask(work);
    return;
  }
  // Node's immediate, by a route that fake timers and jsdom leave alone. The global one will not
  // do: it is a microtask in React Native, and throws in Next's Edge runtime.
  if (nodeModule("timers/promises")?.scheduler.yield().then(work)) return;
  try {
    // Timers are clamped, and slow to a crawl in a hidden tab. The channel is used once, since Node
    // drains a reused port in batches and stays alive for an open one.
    const { port1, port2 } = new host.MessageChannel();
    port1.onmessage = () => {
      port1.close();
      work();
    };
    port2.postMessage(0);
  } catch {
    setTimeout(work);
  }
}

/** When the frame that is still to come was asked for. Infinity once it has been waited for. */
let frameAskedAt: number | undefined;
let onFrame: (() => void) | undefined;

/** As `postTask`, but lets an overdue frame go first: Firefox puts off painting while tasks wait. */
export function postTaskAfterFrame(work: () => void): void {
  const { document } = host;
  if (document && !document.hidden && host.requestAnimationFrame) {
    const time = Date.now();
    if (frameAskedAt === undefined) {
      frameAskedAt = time;
      host.requestAnimationFrame(() => {
        frameAskedAt = undefined;
        onFrame?.();
      });
    } else if (time - frameAskedAt > FRAME_OVERDUE) {
      frameAskedAt = Infinity;
      const stopWaiting = (): void => {
        if (onFrame !== stopWaiting) return;
        onFrame = undefined;
        document.removeEventListener("visibilitychange", stopWaiting);
        postTask(work);
      };
      onFrame = stopWaiting;
      document.addEventListener("visibilitychange", stopWaiting);
      setTimeout(stopWaiting, LONGEST_FRAME_WAIT);
      return;
    }
  }
  postTask(work);
}
