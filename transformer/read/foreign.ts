import type { Json } from "../../runtime/core/index.js";
import { membersOf, propertyNamed, shapeOf, siteOf, type Checker, type Node, type Type } from "../compiler/index.js";
import type { FormChecker } from "../forms/index.js";
import { tagRow, type ForeignConstraint } from "../model/index.js";
import { constantOfType } from "./constant.js";

// Other libraries keep constraints where we do not read them. A schema without those is wider than its author thinks.

/** The tag that says what a decorator of class-validator does. */
const DECORATOR_TAGS = new Map(
  Object.entries({
    minimum: "Min",
    maximum: "Max",
    exclusiveMinimum: "IsPositive",
    exclusiveMaximum: "IsNegative",
    multipleOf: "IsDivisibleBy",
    integer: "IsInt",
    minLength: "MinLength Length IsNotEmpty",
    maxLength: "MaxLength",
    pattern: "Matches IsAlpha IsAlphanumeric IsAscii IsNumberString IsHexColor IsLowercase IsUppercase Contains",
    format: "IsEmail IsUrl IsUUID IsIP IsFQDN IsISO8601 IsDateString IsRFC3339",
    minItems: "ArrayMinSize ArrayNotEmpty",
    maxItems: "ArrayMaxSize",
    uniqueItems: "ArrayUnique",
    enum: "IsIn IsEnum",
    const: "Equals",
  }).flatMap(([tag, names]) => names.split(" ").map((name) => [name, tag])),
);

/** These say what the property's type already does. */
const RESTATING =
  /^(?:Is(?:String|Number|Boolean|Array|Object|Date|Defined|Optional|Instance)|Allow|ValidateNested|ValidatePromise)$/;

export function decoratorConstraints(checker: Checker, declaration: Node): ForeignConstraint[] | undefined {
  if (checker.kindName(declaration.kind) === "PropertySignature") return undefined;
  return declaration.modifiers?.flatMap((modifier) => {
    const call = checker.kindName(modifier.kind) === "Decorator" ? modifier.expression! : undefined;
    const callee = call?.arguments && call.expression!;
    const symbol = callee && checker.symbolAt(callee.name ?? callee);
    const isTheirs = symbol && checker.declaringFiles(symbol).some((file) => file.includes("/class-validator/"));
    if (!isTheirs || RESTATING.test(symbol.name)) return [];
    const tag = DECORATOR_TAGS.get(symbol.name);
    return { name: `@${symbol.name}`, library: "class-validator", tag, site: siteOf(modifier) };
  });
}

/** What a brand such as `tags.Minimum<0>` says. */
export function typiaConstraints(checker: FormChecker, part: Type): ForeignConstraint[] {
  const marker = shapeOf(checker, part) === "object" ? propertyNamed(checker, part, "typia.tag") : undefined;
  const [props] = marker ? membersOf(checker, checker.typeOfSymbol(marker)) : [];
  const field = (name: string): Json | undefined => {
    const property = props && propertyNamed(checker, props, name);
    return property && constantOfType(checker, checker.typeOfSymbol(property));
  };
  const kind = field("kind");
  if (typeof kind !== "string" || /^(?:sequence|examples?|jsonPlugin|constant)$/.test(kind)) return [];
  if (kind === "type" && !/int/.test(String(field("value")))) return [];
  const tag = kind === "type" ? "integer" : tagRow(kind) && kind;
  return [{ name: `tags.${kind[0]!.toUpperCase()}${kind.slice(1)}`, library: "typia", tag }];
}
