import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import fc from "fast-check";
import { pointer } from "schemafor";
import { test } from "uvu";
import * as assert from "uvu/assert";

const rfc = {
  foo: ["bar", "baz"],
  "": 0,
  "a/b": 1,
  "c%d": 2,
  "e^f": 3,
  "g|h": 4,
  "i\\j": 5,
  'k"l': 6,
  " ": 7,
  "m~n": 8,
};

for (const [plain, fragment, expected] of [
  ["", "#", rfc],
  ["/foo", "#/foo", rfc.foo],
  ["/foo/0", "#/foo/0", "bar"],
  ["/", "#/", 0],
  ["/a~1b", "#/a~1b", 1],
  ["/c%d", "#/c%25d", 2],
  ["/e^f", "#/e%5Ef", 3],
  ["/g|h", "#/g%7Ch", 4],
  ["/i\\j", "#/i%5Cj", 5],
  ['/k"l', "#/k%22l", 6],
  ["/ ", "#/%20", 7],
  ["/m~0n", "#/m~0n", 8],
]) {
  test(`RFC 6901 example ${fragment}`, () => {
    assert.is(pointer(rfc, plain), expected);
    assert.is(pointer(rfc, fragment), expected);
  });
}

test("only members are found", () => {
  const paths = ["/foo/01", "/foo/-", "/foo/2", "/foo/-1", "/foo/1e0", "/foo/", "/foo/length", "/foo/0/0", "/no/such"];
  for (const path of [...paths, "/constructor", "/__proto__"]) assert.is(pointer(rfc, path), undefined, path);
  assert.is(pointer(JSON.parse('{"__proto__":1}'), "/__proto__"), 1);
  assert.is(pointer(true, ""), undefined);
});

test("~01 is a tilde and a one", () => {
  assert.is(pointer({ "~1": "tilde", "/": "slash" }, "/~01"), "tilde");
});

test("a malformed pointer says how to write it", () => {
  assert.throws(() => pointer(rfc, "foo"), /start it with/);
  assert.throws(() => pointer(rfc, "/absent/~2"), /"~0"/);
  assert.throws(() => pointer(rfc, "/m~"), /"~0"/);
  assert.throws(() => pointer(rfc, "#/c%d"), /%25/);
  assert.throws(() => pointer(rfc), /pass a string/);
});

test("any keys can be reached in both forms", () => {
  const key = fc.string({ unit: fc.constantFrom("~", "/", "0", "1", "%", "#", "é", "__proto__"), maxLength: 4 });
  const reachable = fc.property(fc.array(key, { minLength: 1 }), (keys) => {
    const document = keys.reduceRight((inner, name) => ({ [name]: inner }), "found");
    const tokens = keys.map((name) => name.replaceAll("~", "~0").replaceAll("/", "~1"));
    assert.is(pointer(document, `/${tokens.join("/")}`), "found");
    assert.is(pointer(document, `#/${tokens.map(encodeURIComponent).join("/")}`), "found");
  });
  fc.assert(reachable, { seed: 6901 });
});

test("pointer alone bundles to under 1 kB", async () => {
  const resolveDir = fileURLToPath(new URL(".", import.meta.url));
  const stdin = { contents: 'export { pointer } from "schemafor";', resolveDir };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: "esm", write: false });
  const { length } = outputFiles[0].contents;
  assert.ok(length < 1000, `${length} bytes`);
});

test.run();
