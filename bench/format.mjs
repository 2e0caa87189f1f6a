export const number = (value) =>
  value.toLocaleString(
    "en",
    Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );

export const ratio = (value) => value.toFixed(2);

export const withSpread = ({ median, spread }) =>
  `${number(median)} ±${((100 * spread) / median || 0).toFixed(0)}%`;

export const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

export const mapEntries = (object, fn) =>
  Object.entries(object).map(([key, value]) => fn(key, value));
