// What a server asks of codecs: hostile bodies and large binary data.
import { compile } from "./compile.js";
import { figuresOf, printResults, race } from "./measure.js";

const HOSTILE = `import { codecFor } from "schemafor/codec";
type Chain = { a: number; next?: Chain } | { b: number; next?: Chain };
type Sets = Set<Sets | number>;
const nest = (depth: number, leaf: unknown, wrap: (inner: unknown) => unknown): unknown => depth ? wrap(nest(depth - 1, leaf, wrap)) : leaf;
const cases: [string, { tryDecode(value: unknown): { issues?: unknown } }, (size: number) => unknown, number, boolean][] = [
  ["an untagged chain, bad at its end", codecFor<Chain>(), (n) => nest(n, {}, (next) => ({ a: 1, b: 1, next })), 20, false],
  ["slashes against a template", codecFor<\`\${string}/\${string}/\${string}.json\`>(), (n) => "/".repeat(n), 100_000, false],
  ["a bad URL", codecFor<{ /** @format url */ a: string }>(), (n) => ({ a: "http://" + "a:".repeat(n) + " " }), 50_000, false],
  ["nested Sets", codecFor<Sets>(), (n) => nest(100, Array.from({ length: n }, (_, i) => i), (inner) => [inner, 1]), 10_000, true],
];
console.log(JSON.stringify(cases.map(([name, codec, make, size, isValid]) => [name, ...[size, size * 10].map((n) => {
  const value = make(n);
  const times = [1, 2, 3, 4, 5].map(() => {
    const start = performance.now();
    if (!codec.tryDecode(value).issues !== isValid) throw new Error("a wrong verdict on " + name);
    return performance.now() - start;
  });
  return [JSON.stringify(value).length, times.sort((a, b) => a - b)[2]];
})])));`;

const BYTES = `import { codecFor } from "schemafor/codec";
const data = codecFor<Uint8Array>().decode("BwcH".repeat(3_333_334));
if (data.length !== 10_000_002 || data.at(-1) !== 7) throw new Error("the data changed");`;

const built = async (name, source) => ({ args: [await compile(name, source)], check() {} });

export default async function server() {
  const rows = await figuresOf(await built("hostile", HOSTILE));
  console.log("\nhostile bodies, and ten times as much");
  for (const [name, ...sizes] of rows)
    console.log(
      `  ${name.padEnd(36)}${sizes.map(([bytes, time]) => `${bytes} bytes in ${time.toFixed(2)} ms`).join(", ")}`,
    );

  printResults("10 MB of bytes, decoded", await race({ "a whole process": await built("bytes", BYTES) }));
}
