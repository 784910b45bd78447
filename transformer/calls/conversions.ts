import { membersOf, shapeOf, siteOf, type Checker, type Type } from "../compiler/index.js";
import { typeOfForm, UNKNOWN, type Form, type FormChecker } from "../forms/index.js";
import { error, warning, type Problem } from "../model/index.js";
import type { ConvertedType } from "../read/index.js";
import { referenceIn, type Known } from "./listed.js";

interface Conversions {
  readonly conversions: readonly ConvertedType[];
  readonly problems: readonly Problem[];
}

/** The types behind the option `conversions`. */
export function conversionsIn(checker: FormChecker, list: readonly Known[]): Conversions {
  const refuse = (problem: Problem): Conversions => ({ conversions: [], problems: [problem] });
  const conversions: ConvertedType[] = [];
  const problems: Problem[] = [];
  for (const element of list) {
    const conversion = convertedBy(checker, element);
    if (!conversion) {
      const message =
        "A conversion is for one class, interface or branded type. Write conversion<Decimal, string>({ decode, encode }).";
      return refuse(error("bad-option", message, siteOf(element.node)));
    }
    if (conversions.some(({ type }) => type === conversion.type))
      return refuse(error("bad-option", `${checker.typeText(conversion.type)} has two conversions. Remove one.`));
    conversions.push(conversion);
    problems.push(...lostTags(checker, element, conversion));
  }
  return { conversions, problems };
}

function convertedBy(checker: Checker, known: Known): ConvertedType | undefined {
  const isOurs = shapeOf(checker, known.type) === "object" && checker.symbolOf(known.type)?.name === "Conversion";
  const [type, wire] = isOurs ? checker.typeArguments(known.type) : [];
  if (!type || !wire || !/^(?:object|intersection|bigint|array|tuple)$/.test(shapeOf(checker, type))) return undefined;
  const form = (reading: FormChecker): Form => {
    const written = referenceIn(reading, known)?.args[1];
    return written && (typeOfForm(reading, written) ?? wire) === wire ? written : UNKNOWN;
  };
  return { type, wire, form };
}

function lostTags(checker: FormChecker, known: Known, { type, wire, form }: ConvertedType): Problem[] {
  const written = referenceIn(checker, known)?.closed;
  // This is how tsc prints a type that it has inferred, with `string` for every alias of that.
  const isPrinted = checker.kindName(written?.kind) === "ImportType" && written!.getSourceFile().isDeclarationFile;
  const { kind } = form(checker);
  if (!(kind === "unknown" || (isPrinted && kind !== "alias")) || !mayHaveHadAlias(checker, wire)) return [];
  const name = checker.typeText(type);
  const message = `The wire type of the conversion of ${name} was inferred as ${checker.typeText(wire)}, so any tags of its aliases are lost. Declare the conversion with its type, as in const own: Conversion<${name}, YourWireType> = ….`;
  return [warning("widened", message, siteOf(isPrinted ? written! : known.node))];
}

/** The checker keeps no alias of a string or a number, be it the type itself or one of its type arguments. */
function mayHaveHadAlias(checker: Checker, wire: Type): boolean {
  const types = new Set(membersOf(checker, wire));
  for (const type of types) {
    const shape = shapeOf(checker, type);
    if (shape === "string" || shape === "number") return true;
    const isReference = (type.objectFlags ?? 0) & checker.flags.object.Reference;
    for (const argument of isReference ? checker.typeArguments(type) : checker.aliasArguments(type))
      for (const member of membersOf(checker, argument)) types.add(member);
  }
  return false;
}
