import { host, nodeModule } from "./host.js";
import { FRAME_LOST, FRAME_OVERDUE } from "./tuning.js";

// Taken at import, ahead of any fake timers.
const { setTimeout } = host;

/** When the frame that is still to come was asked for, or 0. */
let frameAskedAt = 0;

function isFrameOverdue(): boolean {
  if (host.document?.hidden !== false) return false;
  if (!frameAskedAt && host.requestAnimationFrame?.(() => (frameAskedAt = 0))) {
    frameAskedAt = Date.now();
  }
  const waited = Date.now() - frameAskedAt;
  return waited > FRAME_OVERDUE && waited < FRAME_LOST;
}

/**
 * Runs `work` in a new task, which queues fairly with input, timers and I/O.
 * `scheduler.yield()` would not: its continuations starve timers and frames.
 */
export function postTask(work: () => void, afterFrame?: boolean): void {
  // Node's immediate, by a route that fake timers and jsdom leave alone. The global one will not
  // do: it is a microtask in React Native, and throws in Next's Edge runtime.
  if (nodeModule("timers/promises")?.scheduler.yield().then(work)) return;
  // Firefox puts off painting while messages wait, and a timer gives it a gap. Messages come first
  // otherwise, because timers are clamped, and slow to a crawl in a hidden tab.
  if (!(afterFrame && isFrameOverdue())) {
    try {
      const { port1, port2 } = new host.MessageChannel();
      port1.onmessage = () => {
        // A reused port can be drained in batches, and an open one keeps a process alive.
        port1.close();
        work();
      };
      port2.postMessage(0);
      return;
    } catch {
      // The host has no channels, or only a stub that throws.
    }
  }
  setTimeout(work, 1);
}
