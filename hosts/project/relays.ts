import { packageOf } from "../../support/files/index.js";
import { cached } from "../../support/index.js";
import { COPIES, MENTIONS, namesSchemafor, OWN_NAME } from "../../transformer/candidates/index.js";
import { walkMatches, type Node, type Program, type TextOf } from "../../transformer/compiler/index.js";

// A file that names neither schemafor's functions nor `Derived` can reach them only if another file relays them: by an
// alias, a re-export, or a function of its own.

/** False only if no file can have a call without naming schemafor. `verdicts` keeps what is known of each file. */
export function hasRelay(program: Program, textOf: TextOf, verdicts = new Map<string, boolean>()): boolean {
  const isRelay = (file: string): boolean => {
    const text = textOf(file);
    if (text === undefined) return true;
    if (!namesSchemafor(text) || isOwnDeclaration(file)) return false;
    // In JavaScript, a comment may be a type.
    return COPIES.test(text) || /\.[cm]?jsx?$/.test(file) || usesBeyondCalls(program, file);
  };
  return program.fileNames.some((file) => cached(verdicts, file, isRelay));
}

function isOwnDeclaration(file: string): boolean {
  return /\/dist\/.*\.d\.ts$/.test(file) && packageOf(file) === "schemafor";
}

function usesBeyondCalls(program: Program, file: string): boolean {
  const { kindName } = program.checker;
  const isCallee = (node: Node): boolean =>
    kindName(node.parent.kind) === "PropertyAccessExpression"
      ? node.parent.name === node && isCallee(node.parent)
      : kindName(node.parent.kind) === "CallExpression" && node.parent.expression === node;
  const isImportedAsItself = ({ parent }: Node): boolean =>
    kindName(parent.kind) === "ImportSpecifier" && !parent.propertyName;

  let found = false;
  walkMatches(program.sourceFile(file)!, MENTIONS, (node) => {
    if (kindName(node.kind) !== "SourceFile" && OWN_NAME.test(node.text ?? ""))
      found ||= !isCallee(node) && !isImportedAsItself(node);
    return !found;
  });
  return found;
}
