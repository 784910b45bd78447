import { docOf } from "../comments/index.js";
import { enumSymbolOf, membersOf, shapeOf, siteOf, type Checker, type Symbol, type Type } from "../compiler/index.js";
import { fullDoc, sortMembers, typeDeclarations } from "../forms/index.js";
import { problemModel, warning, type Model } from "../model/index.js";
import { withDoc } from "./annotate.js";
import { constantOfExpression } from "./constant.js";
import type { Reader } from "./reader.js";
import { unionOf } from "./union.js";

export function readEnum(reader: Reader, symbol: Symbol): Model {
  const { checker } = reader;
  const members = membersOf(checker, checker.declaredType(symbol));
  return reader.define(members, { kind: "reference", symbol, args: [] }, () => {
    const declarations = typeDeclarations(checker, symbol);
    const first = declarations[0] ?? checker.declarations(symbol)[0]!;
    const union = unionOf(sortMembers(checker, members).map((member) => readEnumMember(reader, member)));
    return {
      naming: "declared",
      declared: { name: symbol.name, site: siteOf(first.name!) },
      body: withDoc(reader, union, fullDoc(checker, declarations), first),
    };
  });
}

export function readEnumMember(reader: Reader, member: Type): Model {
  const { checker } = reader;
  const declared = checker.declarations(enumSymbolOf(checker, member)!)[0]!;
  const declaration = checker.kindName(declared.kind) === "EnumMember" ? declared : declared.members?.[0];
  // To the compiler, `Port = "port" as any` is computed.
  const written = (): unknown => declaration?.initializer && constantOfExpression(checker, declaration.initializer);
  const value = shapeOf(checker, member) === "literal" ? checker.literalValue(member) : written();
  if (!declaration || !(typeof value === "string" || (typeof value === "number" && Number.isFinite(value)))) {
    const message =
      "The compiler knows no JSON value for this enum member, so any number is accepted. Give it a constant.";
    return problemModel(warning("widened", message, siteOf(declaration ?? declared)), { kind: "number" });
  }
  return withDoc(
    reader,
    { kind: "literal", value, member: declaration.name!.text },
    docOf(checker, declaration),
    declaration,
  );
}

/** Maps each member whose whole enum is among `members` to that enum. */
export function wholeEnums(checker: Checker, members: readonly Type[]): Map<Type, Symbol> {
  const whole = new Map<Type, Symbol>();
  const seen = new Set<Symbol>();
  for (const member of members) {
    const symbol = enumSymbolOf(checker, member);
    const owner = symbol && symbol.flags & checker.flags.symbol.EnumMember ? checker.parentOf(symbol) : symbol;
    if (!owner || seen.has(owner)) continue;
    seen.add(owner);
    const all = membersOf(checker, checker.declaredType(owner));
    if (all.every((one) => members.includes(one))) for (const one of all) whole.set(one, owner);
  }
  return whole;
}
