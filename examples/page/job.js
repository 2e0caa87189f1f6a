const RECORD = JSON.stringify(
  Array.from({ length: 25 }, (_, id) => ({
    id,
    name: `user ${id}`,
    tags: ["a", "b"],
    score: id / 7,
  })),
);

export const makeRecords = (count) => Array(count).fill(RECORD);

export function countPlain(records) {
  let users = 0;
  for (const record of records) users += JSON.parse(record).length;
  return users;
}

export async function countMarked(records, options) {
  let users = 0;
  // @yieldy signal=options.signal progress=options.onProgress
  for (const record of records) users += JSON.parse(record).length;
  return users;
}
