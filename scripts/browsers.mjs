// Finds, starts and serves pages to the real browsers, for the tests and the benchmark.
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { launchWebKit } from "./webkit.mjs";

const BROWSERS = {
  chromium: {
    setting: "YIELDY_CHROMIUM",
    commands: ["chromium", "chromium-browser", "google-chrome"],
    options: {
      browser: "chrome",
      args: [
        "--disable-quic",
        "--disable-component-update",
        ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      ],
      // Hidden tabs should be throttled as they are for users.
      ignoreDefaultArgs: [
        "--disable-background-timer-throttling",
        "--disable-backgrounding-occluded-windows",
        "--disable-renderer-backgrounding",
      ],
    },
  },
  firefox: {
    setting: "YIELDY_FIREFOX",
    commands: ["firefox-esr", "firefox"],
    // Automation would otherwise record a stack at every await.
    options: { browser: "firefox", extraPrefsFirefox: { "javascript.options.asyncstack": false } },
  },
  webkit: {
    setting: "YIELDY_WEBKIT",
    commands: ["WebKitWebDriver"],
    packages: "webkit2gtk-driver xvfb xauth",
  },
};

/** Those that Puppeteer drives. WebKit has fewer methods, and is left to the slow tests. */
export const BROWSER_NAMES = ["chromium", "firefox"];

export function findBrowser(name) {
  const { setting, commands } = BROWSERS[name];
  const directories = (process.env.PATH ?? "").split(delimiter);
  const onPath = commands.flatMap((command) =>
    directories.map((directory) => join(directory, command)),
  );
  return (process.env[setting] ? [process.env[setting]] : onPath).find((path) => existsSync(path));
}

export function howToGet(names) {
  const packages = names
    .map((name) => BROWSERS[name].packages ?? BROWSERS[name].commands[0])
    .join(" ");
  const settings = names.map((name) => BROWSERS[name].setting).join(" and ");
  return `run \`apt-get install ${packages}\`, or set ${settings} to an executable`;
}

export async function launch(name) {
  const executablePath = findBrowser(name);
  if (!executablePath) throw new Error(`No ${name} found: ${howToGet([name])}.`);
  if (name === "webkit") return launchWebKit(executablePath);
  const { default: puppeteer } = await import("puppeteer-core");
  return puppeteer.launch({ ...BROWSERS[name].options, executablePath, protocolTimeout: 600_000 });
}

/** Serves a map of paths to text on loopback. The map may change while it is served. */
export async function serve(files) {
  const server = createServer((request, response) => {
    const path = request.url.split("?")[0];
    const type = path.endsWith(".js")
      ? "text/javascript"
      : path.endsWith(".svg")
        ? "image/svg+xml"
        : "text/html";
    response.writeHead(path in files ? 200 : 404, {
      "content-type": `${type}; charset=utf-8`,
      "cache-control": "no-store",
    });
    response.end(files[path]);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
