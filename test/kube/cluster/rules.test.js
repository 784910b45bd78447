// The build's checks of rules, patterns, defaults and bounds, held against the real server.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { customResource } from "schemafor/kube";
import { optionProblems, serverProblems } from "../../../dist/cjs/transformer/kubernetes/index.js";
import { FAULTY, SOUND } from "../../runtime/dialects/kubernetes-rules.js";
import { converted } from "../../runtime/dialects/support.js";
import { run } from "../../helpers/compile.js";
import { createRandom } from "../../helpers/random-types.js";
import { setUp } from "../../helpers/set-up.js";
import { randomRules, SUBJECT, VALUE } from "./random-rules.js";
import { CRDS, startCluster } from "./server.js";

const ROUNDS = Number(process.env.ROUNDS ?? 1500);
const NAMES = { group: "rules.example.com", version: "v1", kind: "Box", scope: "Cluster" };
const test = suite("cluster/rules");
let cluster;

setUp(test, async () => {
  cluster = await startCluster();
});
test.after(() => cluster?.stop());

const crdOf = (properties) => customResource({ ...NAMES, schema: { type: "object", properties } }).crd;

async function refusalOf(crd) {
  const { status, body } = await cluster.request("POST", `${CRDS}?dryRun=All`, crd);
  assert.ok(status === 201 || status === 422, body.message);
  return status === 422 ? body.message : undefined;
}

function structuralSchemas(rows) {
  const types = rows.map(([tags, type], i) => `interface T${i} {\n/** ${tags} */\nspec: ${type} }`);
  const { all } = run(`import { schemaFor } from "schemafor";\n${types.join("\n")}
    export const all = [${rows.map((_, i) => `schemaFor<T${i}>()`)}];`);
  return all.map((schema) => converted(schema, "kubernetes").schema.properties.spec);
}

test("the server refuses what the build does, and takes what the build takes", async () => {
  const rows = [...FAULTY, ...SOUND];
  for (const [i, spec] of structuralSchemas(rows).entries()) {
    const refusal = await refusalOf(crdOf({ spec }));
    assert.is(refusal !== undefined, i < FAULTY.length, `${rows[i][0]}: ${refusal}`);
  }
});

test("the same holds for the options of a resource", async () => {
  const spec = { type: "object", properties: { parts: { type: "array", items: { type: "string" } } } };
  const rows = [
    [{ rules: ["self.metadata.name != self.kind"] }, undefined],
    [{ rules: [{ rule: "true", fieldPath: ".spec.parts" }], deprecated: "Use v2 → soon." }, undefined],
    [{ rules: ["self.metadata.namespace != ''"] }, 'has no field "namespace"'],
    [{ rules: ["self.status.ready"] }, 'has no field "status"'],
    [{ rules: [{ rule: "true", fieldPath: ".metadata.name" }] }, "leads nowhere"],
    [{ rules: [{ rule: "true", fieldPath: ".spec.parts[0]" }] }, "leads nowhere"],
    [{ deprecated: "Use\u00a0v2." }, "plain spaces"],
  ];
  for (const [{ rules = [], deprecated }, text] of rows) {
    const crd = crdOf({ spec });
    const [version] = crd.spec.versions;
    version.schema.openAPIV3Schema["x-kubernetes-validations"] = rules.map((rule) => (rule.rule ? rule : { rule }));
    Object.assign(version, deprecated && { deprecated: true, deprecationWarning: deprecated });
    const [problem] = optionProblems({ ...NAMES, rules, deprecated }, spec, undefined);
    assert.is((await refusalOf(crd)) !== undefined, text !== undefined, JSON.stringify(rules));
    if (text) assert.match(problem.message, text);
    else assert.is(problem, undefined);
  }
});

test("a random rule that the server takes is never refused, and most others are", async () => {
  const next = randomRules(createRandom(Number(process.env.SEED ?? 1)));
  const counts = { taken: 0, illTyped: 0, illTypedFound: 0, badDefault: 0, badDefaultFound: 0 };
  const wrong = [];
  for (let i = 0; i < ROUNDS; i++) {
    const rule = next();
    const spec = { ...SUBJECT, "x-kubernetes-validations": [{ rule }], ...(i % 2 && { default: VALUE }) };
    const refusal = await refusalOf(crdOf({ spec }));
    const fault = serverProblems({ type: "object", properties: { spec } }).find(({ severity }) => severity === "error");
    if (refusal === undefined && fault) wrong.push(fault.message.replace(JSON.stringify(VALUE), ""));
    const kind = !refusal
      ? "taken"
      : /compilation failed|evaluate to a bool/.test(refusal)
        ? "illTyped"
        : /\.default/.test(refusal) && "badDefault";
    if (kind) counts[kind]++;
    if (kind && refusal && fault) counts[`${kind}Found`]++;
  }
  assert.ok(wrong.length === 0, `${wrong.length} wrongly refused\n${wrong.slice(0, 12).join("\n")}`);
  if (process.env.COUNTS) console.log(counts);
  assert.ok(counts.taken > ROUNDS / 4 && counts.illTyped > ROUNDS / 8, JSON.stringify(counts));
  assert.ok(
    counts.illTypedFound > counts.illTyped * 0.85 && counts.badDefaultFound > counts.badDefault / 3,
    JSON.stringify(counts),
  );
});

test("a bound that would overflow on the server keeps its meaning", async () => {
  const rows = [
    ["@maximum 1e20", "number", ["1", "1.5", "-3", "9007199254740993", "1e20"], ["2e20"]],
    ["@exclusiveMaximum 1e20 @minimum -1e20", "number", ["1", "-1"], ["1e20", "-2e20"]],
    ["@minimum 1e20", "number", ["1e20"], ["1", "1.5"]],
    [
      "@integer @minimum -9223372036854775808 @maximum 9223372036854775807",
      "number",
      ["1", "9223372036854775807"],
      ["1.5"],
    ],
    ["@integer @minimum 0 @maximum 18446744073709551615", "number", ["0", "7"], ["-1"]],
    ["@integer @format int32 @maximum 4294967295", "number", ["1", "2147483647"], ["4294967296"]],
    ["@format float @maximum 1e39", "number", ["1", "1.5"], ["1e40"]],
    ["@maximum 1e20", "import('schemafor').Integer | string", ["1", '"a"'], []],
    ["@maxLength 1e20", "string", ['"a"'], []],
    [
      "",
      "{ k: 'a';\n/** @maximum 1e20 */ n: number } | { k: 'b'; n: number }",
      ['{"k":"a","n":1}'],
      ['{"k":"a","n":2e20}'],
    ],
  ];
  await cluster.install(crdOf(Object.fromEntries(structuralSchemas(rows).map((schema, i) => [`t${i}`, schema]))));
  for (const [i, [tags, , valid, invalid]] of rows.entries()) {
    for (const value of [...valid, ...invalid]) {
      const object = `{"apiVersion":"${NAMES.group}/v1","kind":"Box","metadata":{"name":"a"},"t${i}":${value}}`;
      const { status, body } = await cluster.request("POST", `/apis/${NAMES.group}/v1/boxes?dryRun=All`, object);
      assert.is(status, valid.includes(value) ? 201 : 422, `${tags}, ${value}: ${body.message}`);
    }
  }
});

test.run();
