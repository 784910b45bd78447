// node judge.js FILE RESULTS: runs Ajv on each derived schema, and holds its verdicts against the compiler's.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { UntrackedAjv, validatorOf } from "../../helpers/judge.js";
import { createRandom } from "../../helpers/random-types.js";
import { ts } from "../../helpers/typescript.js";
import { createSampler } from "./samples.js";

const [file, results] = process.argv.slice(2);
const derived = JSON.parse(readFileSync(results, "utf8")).filter(({ schema }) => schema);
const config = ts.readConfigFile(`${dirname(file)}/tsconfig.json`, ts.sys.readFile).config;
const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, dirname(file));

/** JSON has no enums, so the compiler is shown each as the union of its values. */
function withoutEnums(name, text) {
  if (!/\benum\s+\w+\s*\{/.test(text)) return text;
  const source = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  const enums = [];
  const visit = (node) => (ts.isEnumDeclaration(node) ? void enums.push(node) : ts.forEachChild(node, visit));
  visit(source);
  const isSimple = ({ members }) =>
    members.every((one) => ts.isIdentifier(one.name) && one.initializer && ts.isStringLiteral(one.initializer));
  return enums.filter(isSimple).reduceRight((rest, node) => {
    const modifiers =
      node.modifiers
        ?.map((one) => one.getText())
        .filter((word) => word !== "const")
        .join(" ") ?? "";
    const values = node.members.map((one) => [one.name.text, one.initializer.getText()]);
    const members = values.map(([key, value]) => `type ${key} = ${value}; const ${key}: ${value};`).join(" ");
    const union = values.map(([, value]) => value).join(" | ") || "never";
    const spelt = `${modifiers} type ${node.name.text} = ${union}; ${modifiers} namespace ${node.name.text} { ${members} }`;
    return rest.slice(0, node.getStart()) + spelt + rest.slice(node.end);
  }, text);
}

/** The types of a tuple's elements, in a file beside the package's. */
function typesOf(elements) {
  const main = file.replace(/\.ts$/, "-judged.ts");
  const host = ts.createCompilerHost(options);
  const text = `import type * as types from "./${file.replace(/^.*\/|\.ts$/g, "")}.js";\nexport type All = [${elements.join(",\n")}];`;
  host.readFile = (name) =>
    name === main ? text : ts.sys.fileExists(name) ? withoutEnums(name, ts.sys.readFile(name)) : undefined;
  const program = ts.createProgram([main], options, host);
  const checker = program.getTypeChecker();
  const nodes = program.getSourceFile(main).statements[1].type.elements;
  return { checker, types: nodes.map((node) => checker.getTypeFromTypeNode(node)) };
}

const names = derived.map(({ name }) => `types.${name}`);
const first = typesOf(names);
// The compiler takes many seconds to reject one nested schema.org value.
const depth = file.endsWith("schema-dts.ts") ? 1 : 3;
const sampleOf = createSampler(first.checker, createRandom(1), depth);
const values = first.types.map((type) => [
  ...new Set([1, 2, 3, 4].flatMap(() => sampleOf(type)).map((value) => JSON.stringify(value))),
]);
const { checker, types } = typesOf([...names, ...values.flat()]);

const report = { accepted: 0, rejected: 0, faults: [] };
let next = names.length;
derived.forEach(({ name, schema }, i) => {
  const validate = validatorOf(JSON.parse(schema), UntrackedAjv, { code: { optimize: false }, inlineRefs: false });
  // Even a type with no plain value is run.
  for (const value of [null, "text", [], {}]) validate(value);
  for (const text of values[i]) {
    const expected = checker.isTypeAssignableTo(types[next++], types[i]);
    report[expected ? "accepted" : "rejected"]++;
    if (validate(JSON.parse(text)) !== expected)
      report.faults.push(
        `${name} ${expected ? "rejects" : "accepts"} ${text} ${expected ? JSON.stringify(validate.errors[0]) : ""}`,
      );
  }
});
console.log(JSON.stringify(report));
