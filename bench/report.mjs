export const tablesOf = (r) => {
  const { throughput, ...rest } = r;
  return [
    JSON.stringify(rest, (k, v) =>
      typeof v == "number" ? +v.toFixed(2) : v?.median !== undefined ? +v.median.toFixed(2) : v,
    ),
  ];
};
