// Drives WebKitGTK by plain WebDriver, behind the few methods of Puppeteer's that are needed of it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { freePort, untilListening } from "./hosts.mjs";

/** A session takes one command at a time. Results come by HTTP, so that keys can be sent meanwhile. */
async function startMailbox() {
  const waiting = [];
  const server = createServer(async (request, response) => {
    waiting[request.url.slice(1)](JSON.parse(await text(request)));
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    expect() {
      let id;
      const outcome = new Promise((resolve) => (id = waiting.push(resolve) - 1));
      return { outcome, url: `http://127.0.0.1:${server.address().port}/${id}` };
    },
    close: () => server.close().closeAllConnections(),
  };
}

function pageOf(send, mailbox) {
  let lastPress = Promise.resolve();
  return {
    goto: (url) => send("/url", { url }),
    async evaluate(code, argument) {
      const { outcome, url } = mailbox.expect();
      const expression = typeof code === "string" ? code : `(${code})(${JSON.stringify(argument)})`;
      const script = `setTimeout(() => (async () => ${expression})()
        .then((value) => ({ value }), (error) => ({ error: String(error) }))
        .then((outcome) => fetch("${url}", { method: "POST", mode: "no-cors", body: JSON.stringify(outcome) })))`;
      await send("/execute/sync", { script, args: [] });
      const { value, error } = await outcome;
      if (error) throw new Error(error);
      return value;
    },
    keyboard: {
      press(value) {
        const actions = ["keyDown", "keyUp"].map((type) => ({ type, value }));
        const body = { actions: [{ type: "key", id: "keyboard", actions }] };
        // The driver refuses a key while the last is still on its way.
        return (lastPress = lastPress.then(() => send("/actions", body)));
      },
    },
    close: () => send("/url", { url: "about:blank" }),
  };
}

/** Every page is the session's one window, so only one can be open at a time. */
export async function launchWebKit(driverPath) {
  const port = await freePort();
  // A process group that ends when its input closes, so that no browser outlives a killed test.
  const script = `xvfb-run -a "$0" --host=127.0.0.1 --port=${port} & read -r _; kill 0`;
  const driver = spawn("sh", ["-c", script, driverPath], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    // There may be no GPU.
    env: { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: "1" },
  });
  const endDriver = () => driver.stdin.end();
  await untilListening(port, driver);

  async function command(path, body, method = "POST") {
    const options = { method, body: body && JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${port}/session${path}`, options);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  }

  const { sessionId, capabilities } = await command("", { capabilities: {} });
  const mailbox = await startMailbox();
  return {
    version: () => capabilities.browserVersion,
    newPage: () => pageOf((path, body) => command(`/${sessionId}${path}`, body), mailbox),
    async close() {
      mailbox.close();
      await command(`/${sessionId}`, undefined, "DELETE").finally(endDriver);
    },
  };
}
