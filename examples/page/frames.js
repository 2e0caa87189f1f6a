const SHOWN_MILLISECONDS = 9000;
const TALLEST_BAR = 100;
const FRAME = 1000 / 60;

/** Moves the ball from script, so that it stops when the thread does, and charts each frame's time. */
export function animate(ball, canvas) {
  const context = canvas.getContext("2d");
  const frames = [];
  let last = performance.now();

  function drawChart(now) {
    const { width, height } = canvas;
    const xOf = (time) => width * (1 - (now - time) / SHOWN_MILLISECONDS);
    const yOf = (duration) => height * (1 - Math.min(duration / TALLEST_BAR, 1));
    context.clearRect(0, 0, width, height);
    context.font = "14px system-ui";
    for (const { end, duration } of frames) {
      const left = xOf(end - duration);
      context.fillStyle = duration > 3 * FRAME ? "#d1453b" : "#2a9d6f";
      context.fillRect(left, yOf(duration), Math.max(xOf(end) - left - 0.5, 1), height);
      if (duration < 1000) continue;
      context.fillStyle = "white";
      context.fillText(`${duration.toFixed(0)} ms`, left + 8, 22);
    }
    context.fillStyle = "#555";
    context.fillRect(0, yOf(FRAME), width, 1);
    context.fillText("60 frames a second", 6, yOf(FRAME) - 6);
  }

  requestAnimationFrame(function draw() {
    const now = performance.now();
    frames.push({ end: now, duration: now - last });
    last = now;
    while (frames[0].end < now - SHOWN_MILLISECONDS) frames.shift();
    ball.style.left = `${48 + 48 * Math.sin(now / 500)}%`;
    drawChart(now);
    requestAnimationFrame(draw);
  });
}
