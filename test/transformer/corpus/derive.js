// node derive.js FILE OUT [reversed]: derives each data type that FILE exports, with the compiler of its project.
import { writeFileSync } from "node:fs";
import {
  exportedTypes,
  isGeneric,
  prepareTypes,
  requestOf,
  whyNotDerivable,
} from "../../../dist/cjs/transformer/calls/index.js";
import { membersOf, shapeOf } from "../../../dist/cjs/transformer/compiler/index.js";
import { createWorkspace } from "../../../dist/cjs/hosts/project/index.js";

const [file, out, reversed] = process.argv.slice(2);
const workspace = createWorkspace();
const { program, engine } = workspace.projectFor(file).load([file]);
const { checker } = engine;
const { Class, Method } = checker.flags.symbol;

/** Of a package's own exports, these are no data: nothing at all, an error, a class, and a type with methods. */
function isData({ name, symbol }) {
  if (!name.startsWith("all.")) return true;
  const members = membersOf(checker, checker.declaredType(symbol));
  const isBehaviour = (type) =>
    /^(?:object|intersection)$/.test(shapeOf(checker, type)) &&
    (checker.symbolOf(type)?.flags & Class ||
      checker.properties(type).some(({ flags, name: key }) => flags & Method || key === "stack"));
  return members.length > 0 && !members.every(isBehaviour);
}

const exported = exportedTypes(checker, program.sourceFile(file));
prepareTypes(checker, exported);
const types = exported.filter(
  (type) => !isGeneric(checker, type.symbol) && !whyNotDerivable(checker, type) && isData(type),
);
const results = (reversed ? types.toReversed() : types).map((type) => {
  const { value, problems } = engine.derive(requestOf(checker, type));
  const said = problems.map(({ severity, code, path, message }) => ({ severity, code, path, message }));
  return { name: type.name, schema: value && JSON.stringify(value), problems: said };
});
writeFileSync(out, JSON.stringify(reversed ? results.toReversed() : results));
workspace.close();
