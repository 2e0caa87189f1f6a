import { LoopController, runWith } from "yieldy";
import { clearGraph, drawGraph } from "./draw-graph.js";
import { animate } from "./frames.js";
import { countMarked, countPlain, makeRecords } from "./job.js";
import { layOutMarked, layOutPlain, makeGraph } from "./layout.js";

const element = (id) => document.getElementById(id);
const query = new URLSearchParams(location.search);
const records = makeRecords(Number(query.get("records") ?? 150_000));
const nodes = Number(query.get("nodes") ?? 600);

animate(element("ball"), element("chart"));

async function report(output, job) {
  const start = performance.now();
  output.value = "Running";
  try {
    const result = await job();
    output.value = `${result} in ${(performance.now() - start).toFixed(0)} ms`;
  } catch (error) {
    if (error.name !== "AbortError") throw error;
    output.value = "Cancelled";
  }
}

const users = (count) => `${count.toLocaleString("en")} users`;

element("plain").onclick = () => report(element("plain-status"), () => users(countPlain(records)));

// Each click adds a job, so that two priorities can be seen side by side.
element("marked").onclick = async () => {
  const row = element("job").content.firstElementChild.cloneNode(true);
  const [progress, priority, pause, cancel, status] = row.children;
  const controller = new LoopController();
  const { signal } = controller;
  element("jobs").append(row);

  priority.onchange = () => controller.setPriority(priority.value);
  cancel.onclick = () => controller.abort();
  pause.onclick = () => {
    if (signal.paused) controller.resume();
    else controller.pause();
    pause.textContent = signal.paused ? "Resume" : "Pause";
    status.value = signal.paused ? "Paused" : "Running";
  };
  const onProgress = ({ done, total }) => (progress.value = done / total);
  await report(status, async () => users(await countMarked(records, { signal, onProgress })));
  for (const control of [priority, pause, cancel]) control.disabled = true;
};

async function showLayout(layOut) {
  const graph = makeGraph(nodes);
  clearGraph(element("graph"));
  await layOut(graph);
  drawGraph(graph, element("graph"));
  return `${graph.nodeCount()} nodes and ${graph.edgeCount()} edges`;
}

// dagre was not written to be entered twice, so no layout may start while the marked one is paused.
function setLayingOut(isLayingOut) {
  element("plain-layout").disabled = element("marked-layout").disabled = isLayingOut;
  element("cancel-layout").disabled = !isLayingOut;
}

element("plain-layout").onclick = () =>
  report(element("plain-layout-status"), () => showLayout(layOutPlain));

element("marked-layout").onclick = async () => {
  const controller = new AbortController();
  element("cancel-layout").onclick = () => controller.abort();
  setLayingOut(true);
  await report(element("marked-layout-status"), () =>
    showLayout((graph) => runWith({ signal: controller.signal }, () => layOutMarked(graph))),
  ).finally(() => setLayingOut(false));
};
