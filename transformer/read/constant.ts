import { setOwn, type Json } from "../../runtime/core/index.js";
import { membersOf, shapeOf, type Node, type Type } from "../compiler/index.js";
import { literalOfNode, sortProperties, structureOfType, type FormChecker } from "../forms/index.js";

const MAX_DEPTH = 64;

/** The one JSON value that has this type; `undefined` if there are more. */
export function constantOfType(
  checker: FormChecker,
  type: Type,
  depth = 0,
  except: readonly string[] = [],
): Json | undefined {
  if (depth > MAX_DEPTH) return undefined;
  switch (shapeOf(checker, type)) {
    case "null":
      return null;
    case "literal": {
      const value = checker.literalValue(type);
      return typeof value === "bigint" ? undefined : value;
    }
    case "tuple": {
      const flags = checker.tupleFlags(type)!;
      if (!flags.every((flag) => flag & checker.flags.element.Required)) return undefined;
      const items = flags.map((_, i) => constantOfType(checker, checker.typeArguments(type)[i]!, depth + 1));
      return items.includes(undefined) ? undefined : (items as Json[]);
    }
    case "object":
    case "intersection": {
      if (checker.indexes(type).length > 0 || checker.isCallable(type)) return undefined;
      const record: Record<string, Json> = {};
      for (const property of sortProperties(checker, checker.properties(type), structureOfType(checker, type))) {
        const propertyType = checker.typeOfSymbol(property);
        if (except.includes(property.name) || membersOf(checker, propertyType).length === 0) continue;
        const isOptional = property.flags & checker.flags.symbol.Optional;
        const value = isOptional ? undefined : constantOfType(checker, propertyType, depth + 1);
        if (value === undefined) return undefined;
        setOwn(record, property.name, value);
      }
      return record;
    }
    default:
      return undefined;
  }
}

/** The value of an expression that is a literal, is built of literals, or has a type with one value. The keys in `except` are left out. */
export function constantOfExpression(
  checker: FormChecker,
  node: Node,
  except: readonly string[] = [],
): Json | undefined {
  switch (checker.kindName(node.kind)) {
    case "ParenthesizedExpression":
    case "AsExpression":
    case "TypeAssertionExpression":
    case "SatisfiesExpression":
      return constantOfExpression(checker, node.expression!, except);
    case "ArrayLiteralExpression": {
      const items = node.elements!.flatMap((element) => {
        if (checker.kindName(element.kind) !== "SpreadElement") return [constantOfExpression(checker, element)];
        return constantOfExpression(checker, element.expression!);
      });
      return items.includes(undefined) ? undefined : (items as Json[]);
    }
    case "ObjectLiteralExpression": {
      const record: Record<string, Json> = {};
      for (const property of node.properties!) {
        const entries = except.includes(property.name?.text ?? "") ? [] : entriesOf(checker, property, except);
        if (!entries) return undefined;
        for (const [key, value] of entries) setOwn(record, key, value);
      }
      return record;
    }
    default:
      return (
        (literalOfNode(checker, node) as Json | undefined) ??
        constantOfType(checker, checker.typeOfExpression(node), 0, except)
      );
  }
}

function entriesOf(checker: FormChecker, property: Node, except: readonly string[] = []): [string, Json][] | undefined {
  const kind = checker.kindName(property.kind);
  if (kind === "SpreadAssignment") {
    const spread = constantOfExpression(checker, property.expression!, except);
    return typeof spread === "object" && spread !== null ? Object.entries(spread) : undefined;
  }
  if (kind !== "PropertyAssignment" && kind !== "ShorthandPropertyAssignment") return undefined;
  const name = property.name!;
  const key = name.expression ? constantOfExpression(checker, name.expression) : name.text;
  const source = property.initializer ?? name;
  if (checker.kindName(source.kind) === "Identifier" && source.text === "undefined") return [];
  const value = constantOfExpression(checker, source);
  return key === undefined || value === undefined ? undefined : [[String(key), value]];
}
