import dagre from "@dagrejs/dagre";

/** Each node hangs from one or two of the thirty before it. The same size gives the same graph. */
export function makeGraph(size) {
  let seed = 1;
  const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir: "LR" }).setDefaultEdgeLabel(() => ({}));
  for (let id = 0; id < size; id++) {
    graph.setNode(`n${id}`, { width: 40, height: 20 });
    if (id === 0) continue;
    const linkToEarlier = () => graph.setEdge(`n${id - 1 - random(Math.min(id, 30))}`, `n${id}`);
    linkToEarlier();
    if (id % 3 === 0) linkToEarlier();
  }
  return graph;
}

export function layOutPlain(graph) {
  dagre.layout(graph);
}

// vite.config.js lists dagre under `pausable`, so this mark can pause inside it.
export async function layOutMarked(graph) {
  // @yieldy
  dagre.layout(graph);
}
