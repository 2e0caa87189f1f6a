const MARGIN = 6;

export const clearGraph = (canvas) =>
  canvas.getContext("2d").clearRect(0, 0, canvas.width, canvas.height);

/** Edges can pass outside the size that dagre reports, so this goes by the points themselves. */
function scaleOf(points, axis, length) {
  const least = points.reduce((found, point) => Math.min(found, point[axis]), Infinity);
  const most = points.reduce((found, point) => Math.max(found, point[axis]), -Infinity);
  return (value) => MARGIN + ((value - least) / (most - least || 1)) * (length - 2 * MARGIN);
}

/** Draws a graph that dagre has laid out, stretched to fill the canvas. */
export function drawGraph(graph, canvas) {
  const context = canvas.getContext("2d");
  const nodes = graph.nodes().map((id) => graph.node(id));
  const paths = graph.edges().map((edge) => graph.edge(edge).points);
  const points = [...nodes, ...paths.flat()];
  const scaleX = scaleOf(points, "x", canvas.width);
  const scaleY = scaleOf(points, "y", canvas.height);
  context.strokeStyle = "#b4bccb";
  for (const path of paths) {
    context.beginPath();
    for (const { x, y } of path) context.lineTo(scaleX(x), scaleY(y));
    context.stroke();
  }
  context.fillStyle = "#3567c9";
  for (const { x, y } of nodes) context.fillRect(scaleX(x) - 1.5, scaleY(y) - 1.5, 3, 3);
}
