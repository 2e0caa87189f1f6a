// The longest block when a million free calls are followed by calls of 1 ms.
import { bundle } from "../engines.mjs";

const SOURCE = `
  function work(cost) {
    if (cost) for (const end = performance.now() + cost; performance.now() < end; );
  }
  export async function main({ free }) {
    const costs = Array(free).fill(0).concat(Array(300).fill(1));
    let last = performance.now(), longest = 0;
    const beat = () => {
      longest = Math.max(longest, performance.now() - last);
      last = performance.now();
    };
    setInterval(beat, 1);
    // @yieldy
    for (const cost of costs) work(cost);
    beat();
    return longest;
  }`;

export async function blocking(engine) {
  const script = bundle(SOURCE);
  const blocks = [];
  // The block depends on where in a stride the dear calls begin, so that place is varied.
  for (let offset = 0; offset < 16; offset += 2)
    blocks.push(await engine.run(script, { free: 1_000_000 + offset }));
  return Math.max(...blocks);
}
