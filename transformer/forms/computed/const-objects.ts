import { memoIn } from "../../../support/index.js";
import { declarationDoc, NO_DOC } from "../../comments/index.js";
import { shapeOf, type Node } from "../../compiler/index.js";
import { documented, formOfType, type Form, type FormChecker } from "../index.js";

/** The members of `typeof object` with their comments, if the object serves as an enum and has any. */
export function enumMembersOf(checker: FormChecker, object: Form): ReadonlyMap<string, Form> | undefined {
  const query = object.kind === "alias" && object.args.length === 0 ? object.declaration.type : object.closed;
  const isQuery = (node: Node | undefined): boolean =>
    checker.kindName(node?.kind) === "ParenthesizedType"
      ? isQuery(node!.type)
      : checker.kindName(node?.kind) === "TypeQuery";
  return isQuery(query) ? documentedMembers(checker, query!) : undefined;
}

const documentedMembers = memoIn((checker: FormChecker, query: Node): ReadonlyMap<string, Form> | undefined => {
  const type = checker.typeOfTypeNode(query);
  if (shapeOf(checker, type) !== "object") return undefined;
  const members = checker.properties(type).flatMap((property) => {
    const [declaration] = checker.declarations(property);
    // A declaration file spells the object out as a type literal.
    const isMember = /^Property(?:Assignment|Signature)$/.test(checker.kindName(declaration?.kind));
    const value = isMember ? checker.typeOfSymbol(property) : undefined;
    const isConstant = value && shapeOf(checker, value) === "literal";
    return isConstant ? { name: property.name, value, declaration: declaration! } : [];
  });
  if (members.every(({ declaration }) => declarationDoc(checker, declaration) === NO_DOC)) return undefined;
  return new Map(
    members.map(({ name, value, declaration }) => [
      name,
      documented(formOfType(checker, value), declarationDoc(checker, declaration), declaration),
    ]),
  );
});
