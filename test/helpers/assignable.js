import { createProgram, FOLDER } from "./compile.js";

/**
 * The compiler's verdicts on `{ type, values }` entries. JSON text is also a type, and as a type it is spared the
 * check for excess properties, which has no counterpart in an open schema.
 */
export function assignableValues(declarations, entries) {
  const lines = entries.map(
    ({ type, values }) => `[${type}, ${values.map((value) => JSON.stringify(value)).join(", ")}]`,
  );
  const program = createProgram({ "main.ts": `${declarations}\nexport type Entries = [${lines.join(",\n")}];` });
  const checker = program.getTypeChecker();
  return program
    .getSourceFile(`${FOLDER}/main.ts`)
    .statements.at(-1)
    .type.elements.map(({ elements }) => {
      const [target, ...sources] = elements.map((node) => checker.getTypeFromTypeNode(node));
      return sources.map((source) => checker.isTypeAssignableTo(source, target));
    });
}
