import { deepStrictEqual } from "node:assert";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../helpers/compile.js";
import { codecsOf, deepFreeze, errorsOf, issuesThrownBy } from "./support.js";

const USER = `interface User { /** @minLength 2 */ id: string; /** @skipSerializing */ hash?: string; /** @skipDeserializing */ admin?: boolean }`;

test("a key that one member of a union skips does not pass through another", () => {
  const shapes = {
    "{ id: string } | User": (user) => user,
    "User | { id: string }": (user) => user,
    "Record<string, unknown> | User": (user) => user,
    "{ id: string }[] | User[]": (user) => [user],
    "{ by: { id: string } } | { by: User }": (by) => ({ by }),
    "{ n: 1 } | { n: 1; by: User }": (by) => ({ n: 1, by }),
    "{ data: unknown } | { n: number; data: User[] }": (user) => ({ data: [user] }),
    "{ ok: true; by: User } | { ok: false }": (by) => ({ ok: false, by }),
    '{ kind: "guest" } | (User & { kind: "user" })': (user) => ({ kind: "guest", ...user }),
  };
  codecsOf(USER, Object.keys(shapes)).forEach((codec, i) => {
    for (const id of ["a", "ab"]) {
      const value = deepFreeze(Object.values(shapes)[i]({ id, hash: "secret", admin: true }));
      assert.not.match(codec.stringify(value), "secret", Object.keys(shapes)[i]);
      assert.not.match(JSON.stringify(codec.decode(value)), "admin", Object.keys(shapes)[i]);
    }
  });
});

test("a skipped key stays skipped in a mapped type, however its keys are computed", () => {
  const source = `${USER} type Plain<X> = { [K in keyof X & string]: X[K] };
    type Getters<X> = { [K in keyof X & string as \`get\${Capitalize<K>}\`]: X[K] | null };
    type Calls<X> = { [K in keyof X & string]: () => X[K] };
    type Results<X> = { [K in keyof X & string]: X[K] extends () => infer Result ? Result : never };
    interface Open extends User { [key: string]: unknown }`;
  const types = ["Getters<User>", "Plain<User>", "Results<Calls<User>>", "Plain<Open>", 'Omit<Open, "admin">'];
  const [getters, ...others] = codecsOf(source, types);
  others.forEach((one, i) => assert.is(one.stringify({ id: "ab", hash: "secret" }), '{"id":"ab"}', types[i + 1]));
  assert.is(getters.stringify({ getId: "ab", getHash: "secret" }), '{"getId":"ab"}');
});

test("a codec is refused where a tag that hides data cannot be followed, and the way out works", () => {
  const source = `${USER} type Tail<S> = S extends \`\${string}\${infer Rest}\` ? Rest : never;
    type Tails<X> = { [K in keyof X & string as Tail<K>]: X[K] };`;
  const [error, ...others] = errorsOf(`${source} type T = Tails<User>;`);
  assert.match(error, /SF4001.*might write what is hidden.*hash \(@skipSerializing\).*Omit/);
  assert.equal(others, []);
  assert.equal(errorsOf(`${source} type T = Tails<Omit<User, "hash">>;`), []);
});

test("a codec is refused where the checker keeps no way back to a hidden property", () => {
  const types = [
    'One<User, "hash">',
    "Merged<{ [K in keyof User]-?: One<User, K> }[keyof User]>",
    "Inferred<User>",
    "ReturnType<typeof unboxed>",
    "Rebuilt<{ key: Secret }>",
  ];
  const errors = errorsOf(`${USER}
    type One<X, K extends keyof X> = Record<K, X[K]>;
    type Merged<X> = (X extends unknown ? (x: X) => void : never) extends (x: infer All) => void ? All : never;
    type Inferred<X> = X extends { hash?: infer Hash } ? { hash: Hash } : never;
    declare function unbox<X>(boxes: { [K in keyof X]: { value: X[K] } }): X;
    const unboxed = (boxes: { [K in keyof User & string]: { value: User[K] } }) => unbox(boxes);
    /** @hidden */ type Secret = string;
    type Rebuilt<X> = { [E in { [K in keyof X]: [K, X[K]] }[keyof X] as E[0] & string]: E[1] };
    ${types.map((type) => `codecFor<${type}>();`).join("\n")}
    type T = Record<keyof User, string>;`);
  assert.equal(
    types.filter((type) => !errors.some((line) => line.includes(`SF4001: ${type}`))),
    [],
  );
  assert.not.match(errors.join(), "SF4001: T");
});

test("a codec is refused where only a key's name is left of a hidden property", () => {
  const refused = [
    'Select<User, ["id", "hash"]>',
    'Split<User, "id,hash">',
    "Again<User>",
    "Inside<User>",
    "Heir",
    "Partial<Again<User>> | null",
    "ReturnType<typeof copied>",
    "ReturnType<typeof prefixed>",
    "ReturnType<typeof nested>",
  ];
  const accepted = [
    'Select<User, ["id", "admin"]>',
    'Again<Omit<User, "hash">>',
    "Labels<User>",
    "ReturnType<typeof flagged>",
  ];
  const errors = errorsOf(`interface User { id: string; /** @skipSerializing */ hash: string; admin: boolean }
    type Select<X, Keys> = Keys extends [infer K extends keyof X, ...infer Rest] ? Record<K, X[K]> & Select<X, Rest> : {};
    type Split<X, S> = S extends \`\${infer K},\${infer Rest}\` ? Split<X, K> & Split<X, Rest> : Record<S & string, X[S & keyof X]>;
    type Again<X> = X extends Record<infer K, infer V> ? Record<K, V> : never;
    type Inside<X> = X extends Record<infer K, infer V> ? { all: Record<K, V> } : never;
    type Labels<X> = { all: Partial<Record<keyof X, string>> };
    interface Heir extends Again<User> {}
    declare function mapKeys<X, K extends string>(value: X, name: (key: keyof X) => K): Record<K, X[keyof X]>;
    declare function flags<X>(value: X): Record<keyof X, number>;
    const copied = (user: User) => mapKeys(user, (key) => key);
    const prefixed = (user: User) => mapKeys(user, (key) => \`user_\${key}\` as const);
    const nested = (user: User) => ({ pages: [[1, { [user.id]: copied(user) }] as const] });
    const flagged = (user: User) => flags(user);
    ${[...refused, ...accepted].map((type) => `codecFor<${type}>();`).join("\n")}
    type T = User;`);
  const isRefused = (type) => errors.some((line) => line.includes(`SF4001: ${type}`) && line.includes("hash (@skip"));
  assert.equal([...refused, ...accepted].filter(isRefused), refused);
});

test("a warning of lost tags leaves a schema its title and definitions, wherever the type stands", () => {
  const build = (tag, call) =>
    compile(`import { schemaFor, schemasFor } from "schemafor";
      interface User { id: string; /** ${tag} */ hash: string }
      type Again<X> = X extends Record<infer K, infer V> ? Record<K, V> : never;
      interface Heir extends Again<User> { next?: Heir }
      interface Flat { /** @flatten */ heir: Heir }
      export const schema = ${call};`);
  const types = ["Heir", "Again<User>", "{ a: Again<User>; b: Again<User> | null }", "Flat"];
  const calls = [
    ...types.map((type) => `schemaFor<${type}>()`),
    "schemaFor<Heir>({ topRef: true })",
    "schemasFor<{ Heir: Heir }>()",
  ];
  for (const call of calls) {
    const [warned, plain] = [build("@skipSerializing", call), build("", call)];
    assert.match(warned.warnings.join(), "hash (@skipSerializing)", call);
    assert.equal([...warned.errors, ...plain.warnings], [], call);
    assert.is(JSON.stringify(warned.load().schema), JSON.stringify(plain.load().schema), call);
  }
});

test("an intersection of arrays keeps all its parts' skips and demands, or is refused", () => {
  const parts = ["{ id: string }[]", "[User, ...User[]]", "unknown[]"];
  for (const one of codecsOf(
    USER,
    parts.map((part) => `{ all: ${part} } & { all: User[] }`),
  )) {
    assert.is(one.stringify({ all: [{ id: "ab", hash: "secret" }] }), '{"all":[{"id":"ab"}]}');
    assert.equal(one.decode({ all: [{ id: "ab", admin: true }] }), { all: [{ id: "ab" }] });
  }
  const [codec] = codecsOf(USER, ["User[] & { n: number }[]"]);
  assert.equal([codec.is([{ id: "ab", n: 1 }]), codec.is([{ id: "ab" }])], [true, false]);
  const errors = errorsOf(`${USER}\ninterface Other {\n/** @rename b */ a: 1 }\ntype T = User[] & Other[];`);
  assert.match(errors.join(), "SF4001");
});

test("a key that a flattened type skips does not pass as a key of its parent", () => {
  const flat = "{\n/** @flatten */ user: User";
  for (const codec of codecsOf(USER, [`${flat} }`, `${flat};\n/** @flatten */ rest: Record<string, unknown> }`])) {
    const value = codec.decode({ id: "ab", admin: true });
    assert.not.match(JSON.stringify(value), "admin");
    assert.is(codec.stringify({ ...value, hash: "secret" }), '{"id":"ab"}');
  }
});

test("output refuses the keys that encode would drop", () => {
  const codecs = [
    ...codecsOf(USER, ["(User | { id: string })[]"]),
    ...codecsOf(USER, ['Omit<User, "hash">[]'], { unknownKeys: "strip" }),
  ];
  for (const { validate } of codecs.map(({ output }) => output["~standard"])) {
    assert.equal(validate([{ id: "ab" }]), { value: [{ id: "ab" }] });
    assert.equal(
      validate([{ id: "ab", hash: "secret" }]).issues.map(({ path }) => path),
      [[0, "hash"]],
    );
  }
});

test("a member that declares the key keeps it", () => {
  const [codec] = codecsOf(USER, [
    '(User & { kind: "user" }) | { kind: "file"; hash: string; tags: Record<string, string> }',
  ]);
  const file = { kind: "file", hash: "1", tags: { hash: "2" } };
  assert.equal(codec.encode(file), file);
});

test("stringify writes what it checked", () => {
  const [named, dated, message] = codecsOf("", [
    "{ name: string }",
    "{ name: string; at?: Date }",
    "{ message: string }[]",
  ]);
  class Person {
    get name() {
      return "a";
    }
  }
  const guarded = { name: "a", password: "p", toJSON: () => 1 };
  for (const codec of [named, dated]) {
    assert.is(codec.stringify(new Person()), '{"name":"a"}');
    assert.is(JSON.stringify(codec.encode(new Person())), '{"name":"a"}');
    assert.is(codec.stringify(guarded), '{"name":"a"}');
    let reads = 0;
    assert.is(
      codec.stringify({
        get name() {
          return reads++ === 0 ? "a" : 1;
        },
      }),
      '{"name":"a"}',
    );
  }
  assert.is(message.stringify(Object.assign([new Error("no")], { toJSON: () => 1 })), '[{"message":"no"}]');
  assert.equal(
    issuesThrownBy(() => codecsOf("", ["{ a: unknown }"])[0].stringify({ a() {} })),
    ['["a"] required: is required'],
  );
});

test('"strip" drops undeclared keys at every level, in both directions', () => {
  const [codec, union, closed] = codecsOf(
    `interface Account { id: string; hash: string }
    interface T { users: Omit<Account, "hash">[]; by: Map<string, { /** @rename n */ count: 1 }>; any: unknown; all: object; pair: [{ a: 1 }] }`,
    [
      "T",
      "{ id: 1 } | { id: 1; name?: string } | { other: 1 }",
      "{ at: Date } & { /** @additionalProperties false */ o: { a: 1 } }",
    ],
    { unknownKeys: "strip" },
  );
  const kept = { any: { x: 1 }, all: { x: 1 } };
  const wire = { users: [{ id: "a" }], by: { k: { n: 1 } }, ...kept, pair: [{ a: 1 }] };
  const extra = { ...kept, x: 1, users: [{ id: "a", hash: "h" }], pair: [{ a: 1, x: 1 }] };
  deepStrictEqual(codec.decode(deepFreeze({ ...extra, by: { k: { n: 1, x: 1 } } })), {
    ...wire,
    by: new Map([["k", { count: 1 }]]),
  });
  deepStrictEqual(codec.encode({ ...extra, by: new Map([["k", { count: 1, x: 1 }]]) }), wire);
  assert.equal(union.decode({ id: 1, name: "a", other: 2, x: 1 }), { id: 1, name: "a" });
  assert.equal(closed.encode({ at: new Date(0), o: { a: 1, x: 1 } }).o, { a: 1 });
});

test("a record keeps an entry that is called like a hidden key of its values", () => {
  const types = ["Readonly<Record<string, User>>", "Partial<Record<string, User> & { own: User }>"];
  for (const codec of codecsOf(USER, types))
    assert.is(codec.stringify({ hash: { id: "ab", hash: "secret" } }), '{"hash":{"id":"ab"}}');
});

test("a private field is not written as an entry", () => {
  const source = "class Bag { [key: string]: unknown; private secret?: string } class Row extends Bag { id = 1 }";
  for (const options of [undefined, { unknownKeys: "strip" }])
    for (const codec of codecsOf(source, ["Bag", "Row"], options))
      assert.is(codec.stringify({ id: 1, secret: "s", more: 2 }), '{"id":1,"more":2}');
});

test.run();
