// Holds "a tag follows the data, or gets a warning" against the compiler, on random compositions of computed types.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS, linkedProject } from "../../helpers/cli.js";
import { followMarkers } from "../../helpers/markers.js";
import { createRandom } from "../../helpers/random-types.js";

const SOURCE = `
interface Column<Read, Write> { readonly read: Read; readonly write: Write }
interface Place { /** @maxLength 101 */ city: "m101"; /** @maximum 102 */ zip?: 102 }
interface Person { /** @maximum 103 */ id: 103; /** @maxLength 104 */ nick_name: "m104"; home: Place; open: boolean }
interface Account { /** @maximum 105 */ id: 105; /** @skipSerializing */ hash: "m199"; past: Place[] }
type Pet = { /** @maximum 106 */ id: 106; /** @maxLength 107 */ nick_name: "m107" | null; /** @maximum 108 */ age: 108 };
/** @maxLength 109 */ type Code = "m109";
interface Box<Value> { id: Value; all: Value[] }
type Entry<Name, Value> = { name: Name; value: Value };

type Plain<X> = { [K in keyof X & string]: X[K] };
type Extracted<X> = { [K in Extract<keyof X, string>]?: X[K] };
type Without<X> = { [K in Exclude<keyof X, "id">]: X[K] };
type DataKeys<X> = { [K in keyof X]-?: X[K] extends boolean ? never : K }[keyof X];
type Data<X> = { [K in DataKeys<X>]: X[K] };
type At<X, K> = K extends keyof X ? X[K] : never;
type Helped<X> = { [K in \`\${keyof X & string}\`]: At<X, K> };
type Nullable<X> = { [K in keyof X & string]: X[K] | null };
type Present<X> = { [K in keyof X & string]-?: NonNullable<X[K]> };
type Prefixed<X> = { [K in keyof X & string as \`my\${Capitalize<K>}\`]: X[K] };
type Loud<X> = { [K in keyof X as Uppercase<K & string>]: X[K] };
type Camel<S> = S extends \`\${infer A}_\${infer B}\` ? \`\${A}\${Capitalize<Camel<B>>}\` : S;
type Camels<X> = { [K in keyof X as Camel<K>]: X[K] };
type LostCamels<X> = { [K in keyof X & string as Camel<K>]: X[K] };
type Filtered<X> = { [K in keyof X & string as X[K] extends boolean ? never : K]: X[K] };
type Boxed<X> = { [K in keyof X]: { value: X[K] } };
type Listed<X> = { [K in keyof X & string]: X[K][] };
type Inferred<X> = { [K in keyof X & string]: X[K] extends infer V ? [V] : never };
type Columns<X> = { [K in keyof X & string]: Column<X[K], null> };
type Reading<X> = { [K in keyof X & string]: X[K] extends Column<infer R, unknown> ? R : X[K] };
type Deep<X> = X extends (infer I)[] ? Deep<I>[] : X extends object ? { [K in keyof X & string]: Deep<X[K]> } : X;
type Picked<X> = { [K in keyof X & string]: Required<Pick<X, K>>[K] };
type Matched<X> = { [K in keyof X & string]: X extends Record<K, infer V> ? V : null };
type Entries<X> = { [K in keyof X & string]: Entry<K, X[K]> }[keyof X & string];
type Rebuilt<X> = { [E in Entries<X> as E["name"]]: E["value"] };
type Flat<X> = { [K in keyof X]: X[K] } & {};
type Simple<X> = { [K in keyof X]: X[K] } & unknown;
type Overwrite<A, B> = { [K in keyof A]: K extends keyof B ? B[K] : A[K] };
type Merge<A, B> = { [K in keyof A | keyof B]: K extends keyof B ? B[K] : K extends keyof A ? A[K] : never };
type Either<A, B> = { [K in keyof A & keyof B]: A[K] | B[K] };
type Assign<A, B> = { [K in Exclude<keyof A, keyof B>]: A[K] } & B;
type Switch<A, B> = { [K in keyof A & keyof B]: { a: A[K]; b: B[K] }[K extends "id" ? "a" : "b"] };
type Calls<X> = { [K in keyof X & string]: () => X[K] };
type Results<X> = { [K in keyof X & string]: X[K] extends () => infer R ? R : never };
type Singles<X> = { [K in keyof X & string]: Record<K, X[K]> }[keyof X & string];
type Spread<X, K extends keyof X = keyof X> = K extends unknown ? { [P in K]: X[K] } : never;
type Joined<X> = (X extends unknown ? (x: X) => void : never) extends (x: infer All) => void ? All : never;
type Named<X> = X extends { id: infer Id } ? { id: Id } : X;
type Again<X> = X extends Record<infer K, infer V> ? Record<K, V> : never;
type Select<X, Keys> = Keys extends [infer K, ...infer Rest] ? Record<K & keyof X, X[K & keyof X]> & Select<X, Rest> : {};
type ByName<X> = { [K in keyof X & string]: Extract<Entries<X>, { name: K }>["value"] };
declare function plain<X>(value: X): { [K in keyof X & string]: X[K] };
declare function boxed<X>(value: X): { [K in keyof X]: [X[K]] };
`;

const UNARY =
  `Plain Extracted Without Data Helped Nullable Present Prefixed Loud Camels LostCamels Filtered Boxed Listed
  Inferred Deep Picked Matched Rebuilt ByName Flat Simple Named Partial Readonly`.split(/\s+/);
const BINARY = "Overwrite Merge Either Assign Switch".split(" ");
/** The ways that may end in a warning: a name or an entry that only the compiler can work out, and a lost argument. */
const HARD = /LostCamels|Matched|Rebuilt|ByName|Singles|Spread|Named|Again|Select|boxed/;

function randomType({ chance, pick }, depth) {
  const type = (left) => {
    if (left === 0 || chance(0.15)) return pick(["Person", "Account", "Pet", "Box<Code>"]);
    const inner = type(left - 1);
    if (chance(0.65)) return `${pick(UNARY)}<${inner}>`;
    return pick([
      `${pick(BINARY)}<${inner}, ${type(left - 1)}>`,
      `${pick(BINARY)}<${type(left - 1)}, ${inner}>`,
      pick([`Reading<Columns<${inner}>>`, `Results<Calls<${inner}>>`]),
      pick([`Singles<${inner}>`, `Spread<${inner}>`, `Joined<Singles<${inner}>>`]),
      `Select<${inner}, ${pick(['["id"]', '["nick_name", "id"]', '["id", "hash", "nick_name"]'])}>`,
      `ReturnType<typeof ${pick(["plain", "boxed"])}<${inner}>>`,
      `Plain<{ inner: ${inner} }>["inner"]`,
      `{ id: At<Omit<${inner}, "hash">, "id"> }`,
    ]);
  };
  // `Again` pours all values into each key, so a later step could not tell the hidden one's marker from its data.
  return chance(0.05) ? `Again<${type(depth - 1)}>` : type(depth);
}

for (const seed of (process.env.SEEDS ?? "1,2,3").split(",").map(Number)) {
  test(`a tag is where the compiler puts its twin's marker, or a warning names it (seed ${seed})`, async () => {
    const random = createRandom(seed);
    const types = [...new Set(random.times(300, (i) => randomType(random, 1 + (i % 3))))];
    const [first, second] = COMPILERS.map((compiler) => linkedProject(compiler));
    const results = await followMarkers(first, SOURCE, types);
    const faults = results.flatMap((one) => one.faults);
    assert.ok(faults.length === 0, faults.join("\n"));
    assert.ok(results.flatMap(({ markers }) => markers).length > types.length * 2);

    const needless = results.filter(({ type, warning }) => warning && !HARD.test(type));
    assert.ok(
      needless.length <= types.length / 20,
      needless.map(({ type, warning }) => `${type} ${warning}`).join("\n"),
    );

    const markers = results.map((one) => one.markers);
    const native = await followMarkers(second, SOURCE, types, markers);
    // Each compiler joins a union's members in an order of its own.
    results.forEach((one, i) => {
      if (one.type.includes("Joined")) assert.equal(native[i].faults, [], one.type);
      else assert.equal(native[i], one, one.type);
    });
  });
}

test.run();
