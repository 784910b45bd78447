import { enumSymbolOf, isStandard, shapeOf, type Type } from "../compiler/index.js";
import { remembered } from "./budget.js";
import type { FormChecker } from "./form-checker.js";
import { NO_SCOPE, UNKNOWN, type Form } from "./form.js";
import { formOfSymbol, typeOfForm } from "./of-node.js";
import { parametersAt } from "./scope.js";

/** Type arguments can contain their own type, as in `type Json = Json[]` after inference. */
const MAX_DEPTH = 12;

/** The form of a type that was inferred, not written: whatever the checker remembers of its origin. */
export const formOfType = remembered((checker: FormChecker, type: Type): Form => recover(checker, type, 0, true));

/** The same without the type's own alias, for use inside that alias. */
export const structureOfType = remembered((checker: FormChecker, type: Type): Form => recover(checker, type, 0, false));

/** Replaces a form that says nothing by what the checker remembers of its type. */
export function orRecovered(checker: FormChecker, form: Form): Form {
  const type = form.kind === "other" || form.kind === "unknown" ? typeOfForm(checker, form) : undefined;
  return type ? formOfType(checker, type) : form;
}

function recover(checker: FormChecker, type: Type, depth: number, useAlias: boolean): Form {
  const inner = (part: Type): Form =>
    depth < MAX_DEPTH ? recover(checker, part, depth + 1, true) : { kind: "unknown", type: part };
  const shape = shapeOf(checker, type);
  const alias = useAlias && shape !== "unresolved" ? checker.aliasOf(type) : undefined;
  const symbol = alias ?? (shape === "object" ? checker.symbolOf(type) : enumSymbolOf(checker, type));
  const named = alias ? formOfSymbol(checker, alias, checker.aliasArguments(type).map(inner)) : UNKNOWN;
  if (named.kind !== "unknown") return { ...named, type };

  switch (shape) {
    case "any":
    case "never":
    case "undefined":
    case "null":
    case "string":
    case "number":
    case "bigint":
    case "nonPrimitive":
      return { kind: "keyword", shape, type };
    case "literal":
      return symbol ? { kind: "unknown", type } : { kind: "literal", value: checker.literalValue(type), type };
    case "union":
      return { ...(symbol ? formOfSymbol(checker, symbol, []) : UNKNOWN), type };
    case "intersection":
      return { kind: "intersection", parts: checker.constituents(type).map(inner), type };
    case "array":
      return { kind: "array", element: inner(checker.typeArguments(type)[0]!), type };
    case "tuple": {
      const args = checker.typeArguments(type);
      const fixed = checker.flags.element.Required | checker.flags.element.Optional;
      const elements = checker.tupleFlags(type)!.map((flags, i) => {
        const form = inner(args[i]!);
        return flags & fixed
          ? { form, spread: false }
          : { form: { kind: "array" as const, element: form }, spread: true };
      });
      return { kind: "tuple", elements, type };
    }
    case "object":
      return { ...recoverObject(checker, type, inner), type };
    default:
      return { kind: "unknown", type };
  }
}

function recoverObject(checker: FormChecker, type: Type, inner: (part: Type) => Form): Form {
  const symbol = checker.symbolOf(type);
  if (!symbol) return UNKNOWN;
  if (symbol.flags & (checker.flags.symbol.Class | checker.flags.symbol.Interface)) {
    const isGeneric = (type.objectFlags ?? 0) & checker.flags.object.Reference;
    const args = isGeneric ? checker.typeArguments(type) : [];
    if (isStandard(checker, symbol)) return formOfSymbol(checker, symbol, args.map(inner));
    // A type declared inside a generic function has that function's parameters first.
    const outer = parametersAt(checker, checker.declarations(symbol)[0]!).size;
    return formOfSymbol(checker, symbol, args.slice(outer).map(inner));
  }
  const node = checker.declarations(symbol)[0];
  const kind = checker.kindName(node?.kind);
  if (!node) return UNKNOWN;
  return {
    kind: kind === "TypeLiteral" ? "members" : kind === "MappedType" ? "mapped" : "other",
    node,
    scope: NO_SCOPE,
  };
}
