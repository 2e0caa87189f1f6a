// When the engine stopped the thread to collect garbage, by its own account. Both ways give
// `{ result, collections }`, where a collection is `[start, end]` on the clock of `performance.now()`.

/** For Node: the source of a function that runs `work`. */
export const OBSERVE_COLLECTIONS = `async (work) => {
  const entries = [];
  const observer = new PerformanceObserver((list) => entries.push(...list.getEntries()));
  observer.observe({ entryTypes: ["gc"] });
  const result = await work();
  // Entries arrive a turn or two late.
  await new Promise((resolve) => setTimeout(resolve, 20));
  entries.push(...observer.takeRecords());
  return { result, collections: entries.map(({ startTime, duration }) => [startTime, startTime + duration]) };
}`;

/** For Chromium, which tells only its trace. A mark ties the trace's clock and thread to the page's. */
export async function traceCollections(page, work) {
  await page.tracing.start({ categories: ["-*", "devtools.timeline", "blink.user_timing"] });
  const markedAt = await page.evaluate(() => performance.mark("origin").startTime);
  const result = await work();
  const { traceEvents } = JSON.parse(Buffer.from(await page.tracing.stop()).toString());
  const mark = traceEvents.find(({ name }) => name === "origin");
  const onPageClock = (microseconds) => markedAt + (microseconds - mark.ts) / 1000;
  const collections = traceEvents
    .filter(({ pid, tid }) => pid === mark.pid && tid === mark.tid)
    .filter(({ name, dur }) => /^M(?:inor|ajor)GC$/.test(name) && dur)
    .map(({ ts, dur }) => [onPageClock(ts), onPageClock(ts + dur)]);
  return { result, collections };
}

/** The longest of the `[start, end]` blocks, once the collections inside each are taken off it. */
export function longestApartFrom(collections, blocks) {
  const collecting = ([start, end]) =>
    collections.reduce(
      (total, [from, to]) => total + Math.max(0, Math.min(end, to) - Math.max(start, from)),
      0,
    );
  return Math.max(...blocks.map((block) => block[1] - block[0] - collecting(block)));
}
