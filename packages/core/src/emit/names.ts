/** Hands out names that nothing in the file uses. The same request gets the same name. */
export type Namer = (base: string) => string;

/** Adds each name it gives to `taken`, so that the scripts of one component do not clash. */
export function createNamer(taken: Set<string>): Namer {
  const given = new Map<string, string>();
  return (base) => {
    let name = given.get(base);
    if (name === undefined) {
      name = `_${base}`;
      for (let count = 2; taken.has(name); count++) name = `_${base}_${count}`;
      given.set(base, name);
      taken.add(name);
    }
    return name;
  };
}
