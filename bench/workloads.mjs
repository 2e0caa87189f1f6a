// Each workload is text, so that every contestant runs the very same body.
//
//   size     items in one call
//   input    an expression of `n` that makes `data`, outside the timing
//   passed   the name and value of an argument, of which the build can see nothing
//   state    statements before the loop; `result` is what is compared
//   over     the loop: "array" or "iterable" (binds `item`), "count" (binds `i`), or { while: test }
//   isLight  whether an item takes under 100 ns
//   triesSignal  whether the marked loop is also run with `signal=`
//   isVariant  shows what an option does to another workload; has no peers and is in no mean

const integers = "Array(n).fill(0).map((_, i) => (i * 7) & 1023)";

const record = `(i) => JSON.stringify({ id: i, name: "user " + i, tags: ["a", "b", "c"], at: { x: i / 7, y: i / 3 } })`;

const AVR_PROGRAM = `
  LDI r16, 1
  LDI r17, 7
  again: ADD r16, r17
  EOR r18, r16
  MUL r16, r18
  STS 0x200, r0
  LDS r19, 0x200
  ADC r20, r19
  DEC r21
  BRNE again
  INC r17
  RJMP again`;

const blur = (innerMark) => ({
  size: 1_000_000,
  prelude: "const WIDTH = 1000, KERNEL = new Int32Array([1, 2, 1, 2, 4, 2, 1, 2, 1]);",
  input:
    "({ pixels: new Uint8Array(n + 2 * WIDTH).map((_, i) => i * 31), out: new Uint8Array(n) })",
  state: "const { pixels, out } = data; let result = 0;",
  over: "count",
  count: "n / WIDTH",
  marksFunction: true,
  body: `for (let x = 1; x < WIDTH - 1; x++) {
    let total = 0;
    ${innerMark}
    for (let dy = 0; dy < 3; dy++) {
      for (let dx = 0; dx < 3; dx++) total += pixels[(i + dy) * WIDTH + x + dx - 1] * KERNEL[dy * 3 + dx];
    }
    out[i * WIDTH + x] = total >> 4;
    result ^= total;
  }`,
  // Peers check once a row here, which is how their users would write it.
  isLight: false,
});

export const BLUR = "3×3 blur, nested";

export const WORKLOADS = {
  "sum, array": {
    size: 5_000_000,
    input: integers,
    over: "array",
    body: "result += item;",
    isLight: true,
    triesSignal: true,
  },
  "small call, array": {
    size: 5_000_000,
    prelude: "const score = (value) => (value * 3 + 1) & 63;",
    input: integers,
    over: "array",
    body: "result += score(item);",
    isLight: true,
  },
  "small call, unseen function": {
    size: 5_000_000,
    input: integers,
    passed: { name: "score", value: "(value) => (value * 3 + 1) & 63" },
    over: "array",
    body: "result += score(item);",
    isLight: true,
    triesSignal: true,
  },
  "small call, objects": {
    size: 2_000_000,
    prelude: "const cost = (row) => (row.price * row.count) & 255;",
    input: "Array(n).fill(0).map((_, i) => ({ price: i & 1023, count: i & 7 }))",
    over: "array",
    body: "result += cost(item);",
    isLight: true,
  },
  "count, Uint8Array": {
    size: 5_000_000,
    input: "new Uint8Array(n).map((_, i) => i * 7)",
    over: "array",
    body: "if (item > 127) result++;",
    isLight: true,
  },
  "Map.set, strings": {
    size: 2_000_000,
    prelude: 'const KEYS = Array.from({ length: 1000 }, (_, i) => "key" + i);',
    input: 'Array(n).fill("").map((_, i) => KEYS[(i * 7) % 1000])',
    passed: { name: "m", value: "new Map()" },
    over: "array",
    body: "m.set(item, ++result);",
    finish: 'result += m.size + m.get("key7");',
    isLight: true,
  },
  "arithmetic, Float64Array": {
    size: 5_000_000,
    input: "new Float64Array(n).map((_, i) => i / 8)",
    over: "array",
    body: "result += Math.sqrt(item);",
    isLight: true,
  },
  "sum, Set": {
    size: 1_000_000,
    input: "new Set(Array.from({ length: n }, (_, i) => i))",
    over: "iterable",
    body: "result += item & 255;",
    isLight: true,
  },
  "sum, Map": {
    size: 1_000_000,
    input: "new Map(Array.from({ length: n }, (_, i) => [i, i & 255]))",
    over: "iterable",
    body: "result += item[1];",
    isLight: true,
  },
  "sum, generator": {
    size: 1_000_000,
    input: "({ *[Symbol.iterator]() { for (let i = 0; i < n; i++) yield i & 255; } })",
    over: "iterable",
    body: "result += item;",
    isLight: true,
  },
  "hash, counted for": {
    size: 10_000_000,
    input: "new Uint8Array(n).map((_, i) => i * 7)",
    over: "count",
    body: "result = (Math.imul(result, 31) + data[i]) | 0;",
    isLight: true,
  },
  "xorshift, while": {
    size: 10_000_000,
    state: "let result = 1, steps = 0;",
    over: { while: "steps < n" },
    body: "result ^= result << 13; result ^= result >>> 17; result ^= result << 5; steps++;",
    isLight: true,
  },
  "Map updates": {
    size: 2_000_000,
    input: integers,
    state: "const counts = new Map(); let result = 0;",
    over: "array",
    body: "const count = (counts.get(item) ?? 0) + 1; counts.set(item, count); result ^= count;",
    isLight: true,
  },
  strings: {
    size: 300_000,
    input: 'Array.from({ length: n }, (_, i) => " Word" + i + ",Other Word," + (i % 97) + " ")',
    over: "array",
    body: 'result += item.trim().toLowerCase().split(",")[1].length;',
  },
  "JSON.parse": {
    size: 50_000,
    input: `Array.from({ length: n }, (_, i) => i).map(${record})`,
    over: "array",
    body: "result += JSON.parse(item).tags.length;",
  },
  "1 ms calls": {
    size: 100,
    prelude: `function churn(seed) {
      for (let step = 0; step < 500_000; step++) seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
      return seed & 255;
    }`,
    input: integers,
    over: "array",
    body: "result += churn(item);",
  },
  [BLUR]: blur(""),
  "3×3 blur, kernel ignored": { ...blur("// @yieldy-ignore"), isVariant: true },
  avr8js: {
    size: 3_000_000,
    prelude: `
      import { avrInstruction, AVRTimer, CPU, timer0Config } from "avr8js";
      import { assemble } from "avr8js/dist/esm/utils/assembler.js";`,
    input: `new Uint16Array(assemble(${JSON.stringify(AVR_PROGRAM)}).bytes.buffer)`,
    state: `const cpu = new CPU(data);
      new AVRTimer(cpu, timer0Config);
      cpu.writeData(timer0Config.TCCRB, 3);
      let result = 0;`,
    over: { while: "cpu.cycles < n" },
    body: "avrInstruction(cpu); cpu.tick();",
    finish: "result = cpu.data.slice(0, 32).join() + cpu.cycles;",
    isLight: true,
  },
};

/** The job that runs beside an animation, a timer or a server: about 20 µs an item. */
export const PARSING = {
  input: `Array(n).fill("[" + Array.from({ length: 25 }, (_, i) => i).map(${record}) + "]")`,
  over: "array",
  body: "result += JSON.parse(item).length;",
};
