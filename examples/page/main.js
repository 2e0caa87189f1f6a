import { LoopController } from "yieldy";
import { animate } from "./frames.js";
import { countMarked, countPlain, makeRecords } from "./job.js";

const element = (id) => document.getElementById(id);
const records = makeRecords(Number(new URLSearchParams(location.search).get("records") ?? 150_000));

animate(element("ball"), element("chart"));

async function report(output, job) {
  const start = performance.now();
  output.value = "Running";
  try {
    const users = await job();
    output.value = `${users.toLocaleString("en")} users in ${(performance.now() - start).toFixed(0)} ms`;
  } catch (error) {
    if (error.name !== "AbortError") throw error;
    output.value = "Cancelled";
  }
}

element("plain").onclick = () => report(element("plain-status"), () => countPlain(records));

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
  await report(status, () => countMarked(records, { signal, onProgress }));
  for (const control of [priority, pause, cancel]) control.disabled = true;
};
