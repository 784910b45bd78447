import type { Scope } from "../forms/index.js";
import { isRecord } from "../../runtime/core/index.js";
import { propertyNamed, sourceOf, type Checker, type Node } from "../compiler/index.js";
import { formOf, freeParameters, scopeOf, typeDeclarations, typeOfForm, type Form } from "../forms/index.js";
import { warning, type Problem } from "../model/index.js";
import { constantOfType } from "../read/index.js";
import { CODEC_MARKER, derivedMember, labelOf, markedForm, markedType, OPTIONS_MARKER } from "./derived.js";
import type { Call, Request } from "./find.js";

export function baseOf(checker: Checker, declaration: Node): Node | undefined {
  return declaration.heritageClauses?.find(({ token }) => checker.kindName(token) === "ExtendsKeyword")?.types![0];
}

/** `class Users extends Repo<User> {}` is where the `Derived` parameter of `Repo`'s constructor gets its type. */
export function readSubclass(checker: Checker, base: Node, callees: Set<string>): Call | undefined {
  // A generic subclass is given its schema where it is constructed.
  if (freeParameters(checker, base).length > 0) return undefined;
  const found = inheritedConstructor(checker, base, callees);
  const appended: (Request | undefined)[] = [];
  const problems: Problem[] = [];
  found?.declaration.parameters!.forEach((parameter, i) => {
    const derived = parameter.type && derivedMember(checker, checker.typeOfTypeNode(parameter.type));
    if (!derived) return;
    const form = (reading: Checker): Form =>
      markedForm(reading, parameter, inheritedConstructor(reading, base, callees)!.scope);
    const type = typeOfForm(checker, form(checker));
    const options = constantOfType(checker, markedType(checker, derived, OPTIONS_MARKER));
    const product = propertyNamed(checker, derived, CODEC_MARKER) ? "codec" : "schema";
    if (type && isRecord(options))
      appended[i] = { product, type, form, label: labelOf(base.typeArguments![0]!), options: [options] };
    else {
      const message = `The build cannot fill in ${parameter.name?.text ?? "a Derived parameter"} for a subclass. Unless its callers do, pass it to super(…), as in super(schemaFor<…>()).`;
      problems.push(warning("bad-call", message));
    }
  });
  return appended.length + problems.length > 0
    ? { node: base, appended: [...appended], problems, isBase: true }
    : undefined;
}

function inheritedConstructor(
  checker: Checker,
  first: Node,
  callees: Set<string>,
): { declaration: Node; scope: Scope } | undefined {
  const seen = new Set<Node>();
  let scope: Scope | undefined;
  for (let base: Node | undefined = first; base && !seen.has(base);) {
    seen.add(base);
    const form = formOf(checker, base, scope);
    const isClass = (node: Node): boolean => checker.kindName(node.kind).startsWith("Class");
    const owner: Node | undefined =
      form.kind === "reference" ? typeDeclarations(checker, form.symbol).find(isClass) : undefined;
    if (!owner || form.kind !== "reference") return undefined;
    callees.add(sourceOf(owner).file);
    scope = scopeOf(checker, owner, form.args);
    const declaration = owner.members!.find(({ kind }) => checker.kindName(kind) === "Constructor");
    if (declaration) return { declaration, scope };
    base = baseOf(checker, owner);
  }
  return undefined;
}
