import { BROWSER_NAMES, findBrowser, howToGet } from "../../scripts/browsers.mjs";

export default function announceBrowsers() {
  const missing = BROWSER_NAMES.filter((name) => !findBrowser(name));
  if (!missing.length) return;
  const names = missing.join(" and ");
  if (process.env.YIELDY_REQUIRE_BROWSERS)
    throw new Error(`No ${names} found: ${howToGet(missing)}.`);
  console.log(`Skipping the tests in ${names}: ${howToGet(missing)}.`);
}
