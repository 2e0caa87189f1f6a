export const number = (value) =>
  value.toLocaleString(
    "en",
    Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );

export const ratio = (value) => value.toFixed(2);

/** A figure from a single round has no spread. */
export const withSpread = ({ median, spread }) =>
  spread === undefined
    ? number(median)
    : `${number(median)} ±${((100 * spread) / median || 0).toFixed(0)}%`;

export const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

export const mapEntries = (object, fn) =>
  Object.entries(object).map(([key, value]) => fn(key, value));

export const mapValues = (object, fn) =>
  Object.fromEntries(mapEntries(object, (key, value) => [key, fn(value, key)]));

export const signed = (value) =>
  `${value < 0 ? "−" : "+"}${number(Math.abs(Number(value.toFixed(1))))}`;

export const milliseconds = (value) =>
  `${number(value < 10 ? Number(value.toFixed(1)) : Math.round(value))} ms`;
