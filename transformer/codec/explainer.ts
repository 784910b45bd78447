import { MAX_INDEX, target, withArticle } from "../../runtime/codec/base/index.js";
import {
  blameFor,
  blameForKind,
  itemsOf,
  kindsOffered,
  literalsOf,
  maxLengthOf,
  NO_ZONE,
  partsOf,
  typesOffered,
  variantsOf,
  type Blame,
} from "../../runtime/codec/general/index.js";
import {
  MAX_SIZE_MARK,
  MEDIA_TYPES_MARK,
  MESSAGE_MARK,
  type JsonSchema,
  type JsonType,
  type SchemaObject,
} from "../../runtime/core/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";
import { copierOf, dispatchCode } from "./builder.js";
import { coerceCode, structureFor, type Coercer } from "./coercion.js";
import { anyTypeCode, matchCode, typeCode } from "./conditions.js";
import { walkTupleCode } from "./direction.js";
import { generalCode, type Validators } from "./document.js";
import { all, any, keyCode, memberCode, not, procedureOf, returning, type Script } from "./script.js";
import { constraintsOf, structureOf, type ObjectStructure, type Structure, type UnionStructure } from "./structure.js";
import { validCode } from "./validator.js";

// Functions that list the issues of a value that was refused. In them, `_d` is the report.

export interface Explainer extends Coercer {
  /** Whether a report may say that keys are stripped, or that the value is being written. */
  readonly mayStrip?: boolean;
  readonly mayWrite?: boolean;
}

/** The keywords whose message is known at build time, in the order of their issues. */
const PLAIN_KEYWORDS =
  `const enum minLength maxLength format minimum maximum exclusiveMinimum exclusiveMaximum multipleOf
  pattern minItems maxItems uniqueItems minProperties maxProperties ${MAX_SIZE_MARK} ${MEDIA_TYPES_MARK}`.split(/\s+/);

export function explainerOf(explainer: Explainer, schema: JsonSchema): string {
  const { script } = explainer.validators;
  const explain = procedureOf(script, bodyOf(explainer, schema));
  const message = typeof schema === "object" ? schema[MESSAGE_MARK] : undefined;
  return message === undefined ? explain : script.define(sayingCode(script, message, explain));
}

function sayingCode(script: Script, message: unknown, explain: string): string {
  return `${script.support("saying")}(${printLiteral(message)},${explain},_v,_d)`;
}

function definitionOf(explainer: Explainer, schema: JsonSchema): string {
  const { validators, coercion, mayStrip, mayWrite } = explainer;
  if (typeof schema === "boolean") return explainerOf(explainer, schema);
  const makeBody = (): string => returning(validators.script, `${explainerOf(explainer, schema)}(_v,_d)`);
  return validators.script.defer(schema, makeBody, `explain ${[coercion, !!mayStrip, !!mayWrite]}`);
}

function failCode({ script, hasParams }: Validators, { keyword, message, key, params }: Blame): string {
  const keys = key === undefined ? [] : [key];
  const rest = hasParams && params ? [keys, params] : keys.length > 0 ? [keys] : [];
  return `${script.support("fail")}(_d,${[keyword, message, ...rest].map(printLiteral)})`;
}

const unless = (condition: string, statement: string): string =>
  condition === "true" ? "" : `if(${not(condition)})${statement};`;

function wrongTypeCode(
  { script, hasParams }: Validators,
  types: readonly string[],
  wanted = types.map(withArticle).join(" or "),
): string {
  return `return ${script.support("wrongType")}(_v,_d,${[wanted, ...(hasParams ? [{ types }] : [])].map(printLiteral)})`;
}

function bodyOf(explainer: Explainer, schema: JsonSchema): string {
  const { validators, coercion } = explainer;
  const { script } = validators;
  if (typeof schema === "boolean") return schema ? "" : failCode(validators, blameFor("not", false));
  const structure = structureFor(explainer, schema);
  const head = coerceCode(explainer, schema, "_v");
  switch (structure.kind) {
    case "general":
      return `${generalCode(validators, schema, coercion)}.explain(_v,_d)`;
    case "scalar":
    case "open":
      return head + zoneCode(explainer, schema) + leafBody(explainer, schema);
    case "reference":
      return withExtra(explainer, schema, structure, `${definitionOf(explainer, structure.target)}(_v,_d);`);
    case "list": {
      const { minItems, maxItems } = schema;
      const wanted = coercion === "form" ? `a list with indexes from 0 to ${MAX_INDEX}` : undefined;
      const start =
        unless(typeCode("array", "_v"), wrongTypeCode(validators, ["array"], wanted)) +
        keywordsCode(validators, { minItems, maxItems });
      return head + start + withExtra(explainer, schema, structure, itemsCode(explainer, schema));
    }
    case "object": {
      const start = head + shortcutCode(explainer, schema, structure) + objectCheck(explainer, structure);
      return start + withExtra(explainer, schema, structure, keysCode(explainer, structure));
    }
    case "union":
      return (
        head + withExtra(explainer, schema, structure, `${script.define(unionBody(explainer, structure))}(_v,_d);`)
      );
  }
}

function itemsCode(explainer: Explainer, schema: SchemaObject): string {
  const { validators } = explainer;
  const { leading, rest = true, trailing } = itemsOf(schema);
  const walkOf = (item: JsonSchema): string => explainerOf(explainer, item);
  if (trailing.length > 0) return walkTupleCode(validators.script, { leading, rest, trailing }, walkOf);
  const parts = [
    rest === false ? refusalOf(validators, "items") : walkOf(rest),
    ...(leading.length > 0 ? [`[${leading.map(walkOf)}]`] : []),
  ];
  return `${validators.script.support("explainItems")}(_v,_d,${parts});`;
}

/** Most parts of a refused value are valid. For a flat one its check says so sooner, and is never repeated further in. */
function shortcutCode(
  { validators, coercion }: Explainer,
  schema: SchemaObject,
  { fields, others, patterned, extra }: ObjectStructure,
): string {
  // Tidying may make even a valid text too short.
  const isFlat =
    !coercion &&
    !others &&
    !patterned &&
    !extra &&
    fields.every((field) => structureOf(validators.root, field.schema).kind === "scalar");
  return isFlat ? `if(!_d.halts&&${validCode(validators, schema, "_v", "0")})return;` : "";
}

function zoneCode({ validators, coercion }: Explainer, schema: SchemaObject): string {
  const { script, root } = validators;
  if (coercion !== "form" || !variantsOf(root, schema).some(({ format }) => format === "date-time")) return "";
  const isLocal = all([`${script.support("lacksZone")}(_v)`, not(validCode(validators, schema, "_v", "0"))]);
  return `if(${isLocal})return ${failCode(validators, NO_ZONE)};`;
}

function refusalOf(validators: Validators, keyword: string, condition = ""): string {
  return validators.script.define(condition + failCode(validators, blameFor(keyword, false)));
}

/** With `type`, the value is known to have that. */
function keywordsCode(validators: Validators, schema: SchemaObject, value = "_v", type?: JsonType): string {
  return PLAIN_KEYWORDS.map((keyword) => {
    const expected = schema[keyword];
    if (expected === undefined) return "";
    const failure = failCode(validators, blameFor(keyword, expected));
    // No pattern is tried on a text that is too long.
    return unless(
      validCode(validators, { [keyword]: expected }, value, "0", type),
      keyword === "maxLength" ? `return ${failure}` : failure,
    );
  }).join("");
}

/** For the keywords that have no code here. The interpreter is asked only once they are known to fail. */
function interpretedCode(validators: Validators, schema: SchemaObject, value: string): string {
  return unless(validCode(validators, schema, value, "0"), `${generalCode(validators, schema)}.explain(${value},_d,1)`);
}

function picked(schema: SchemaObject, keywords: readonly string[]): SchemaObject {
  return Object.fromEntries(keywords.map((keyword) => [keyword, schema[keyword]]));
}

/** The keywords that concern a value as a whole are about what is left of it. */
function withExtra(explainer: Explainer, schema: JsonSchema, structure: Structure, inside: string): string {
  const { validators, coercion, mayStrip } = explainer;
  const extra = "extra" in structure ? structure.extra : undefined;
  if (!extra) return inside;
  const copied = (strips: boolean): string =>
    `${copierOf({ validators, coercion, strips }, schema, structure)}(_v,_d.path.length)`;
  const kept = coercion ? copied(false) : "_v";
  const whole = `const x${UNTYPED}=${mayStrip ? `(_d.strips?${copied(true)}:${kept})` : kept}||_v;`;
  const others = picked(
    extra,
    Object.keys(extra).filter((keyword) => !PLAIN_KEYWORDS.includes(keyword)),
  );
  return whole + keywordsCode(validators, extra, "x") + inside + interpretedCode(validators, others, "x");
}

function leafBody(explainer: Explainer, schema: SchemaObject): string {
  const { validators } = explainer;
  const { script, root } = validators;
  const { type, $ref, anyOf } = schema;
  const isPlain = constraintsOf(schema).every(
    (keyword) => PLAIN_KEYWORDS.includes(keyword) || /^(?:type|\$ref|anyOf)$/.test(keyword),
  );
  if (!isPlain) return interpretedCode(validators, schema, "_v");
  const types = [type ?? []].flat();
  const maxLength = maxLengthOf(root, schema);
  return [
    type ? unless(any(types.map((one) => anyTypeCode(script, one, "_v"))), wrongTypeCode(validators, types)) : "",
    keywordsCode(validators, { ...schema, maxLength }, "_v", types.length === 1 ? types[0] : undefined),
    $ref ? `${definitionOf({ validators }, target(root, $ref))}(_v,_d);` : "",
    anyOf ? choiceCode(validators, anyOf, anyOf) : "",
  ].join("");
}

/** Explains `_v` by the one of `scalars` that has its type, or says what `branches`, which include them, offer. */
function choiceCode(validators: Validators, scalars: JsonSchema[], branches: JsonSchema[]): string {
  const { script, root } = validators;
  const typesOf = (branch: JsonSchema): (JsonType | undefined)[] =>
    variantsOf(root, branch).flatMap(({ type }) => type);
  const open = scalars.filter((branch) => !literalsOf(root, branch));
  const kinds = open.flatMap((branch) => [
    ...new Set(typesOf(branch).map((type) => (type === "integer" ? "number" : type))),
  ]);
  const hasLiterals = (branch: JsonSchema): boolean =>
    variantsOf(root, branch).some((variant) => literalsOf(root, variant));
  if (kinds.includes(undefined) || new Set(kinds).size < kinds.length || open.some(hasLiterals))
    return interpretedCode(validators, { anyOf: branches }, "_v");

  const hasType = (some: JsonSchema[]): string =>
    any([...new Set(some.flatMap(typesOf))].map((type) => (type ? anyTypeCode(script, type, "_v") : "true")));
  const blame = blameForKind(root, branches, undefined, true);
  const noLiteral = `return ${failCode(validators, blame)};`;
  const otherwise =
    blame.keyword === "enum"
      ? noLiteral
      : `${unless(not(hasType(scalars.filter((branch) => !open.includes(branch)))), noLiteral)}${wrongTypeCode(validators, typesOffered(root, branches), kindsOffered(root, branches))};`;
  const tries = open.map((branch) => `if(${hasType([branch])})return ${explainerOf({ validators }, branch)}(_v,_d);`);
  const nearest = messageIn(root, { anyOf: branches });
  const last = nearest === undefined ? otherwise : sayingCode(script, nearest, script.define(otherwise));
  // A valid value may still have failed a conversion or a check, whose message is looked for.
  const isDone = all([
    nearest === undefined ? "true" : "!_d.halts",
    validCode(validators, { anyOf: scalars }, "_v", "0"),
  ]);
  return `${unless(not(isDone), "return")}${tries.join("")}${last}`;
}

/** The `@message` of a schema or of one of its members. */
function messageIn(root: SchemaObject, schema: JsonSchema): unknown {
  const parts = partsOf(root, schema);
  const members = parts.flatMap(({ anyOf, oneOf }) => anyOf ?? oneOf ?? []);
  return (
    parts.find((part) => MESSAGE_MARK in part)?.[MESSAGE_MARK] ??
    members.map((member) => messageIn(root, member)).find(Boolean)
  );
}

function objectCheck({ validators, mayStrip, mayWrite, coercion }: Explainer, { fields }: ObjectStructure): string {
  const { script } = validators;
  // An Error passes where it is copied, and anything does that has the required keys.
  const isCopied = coercion ? "true" : mayStrip || mayWrite ? "(_d.strips||_d.writes)" : "false";
  const required = fields.flatMap(({ key, isRequired }) =>
    isRequired ? `${memberCode(script, "_v", key)}!==void 0` : [],
  );
  const passes =
    required.length > 0
      ? all([typeCode("object", "_v"), required[0]!])
      : all([isCopied, `${script.support("isCopyable")}(_v)`]);
  return unless(
    any([`${script.support("isPlain")}(_v)`, passes]),
    wrongTypeCode(validators, ["object"], coercion === "env" ? "an object in JSON" : undefined),
  );
}

function keysCode(explainer: Explainer, { fields, patterned, others }: ObjectStructure): string {
  const { validators, mayStrip, mayWrite } = explainer;
  const { script, root } = validators;
  const named = fields.map(({ key, schema, isRequired }) => {
    const explain = explainerOf(explainer, schema);
    if (!mayWrite || !isRequired || structureOf(root, schema).kind !== "open") return `${keyCode(key)}:${explain}`;
    const absence = failCode(validators, blameFor("required", key));
    return `${keyCode(key)}:${script.define(`_d.writes&&!${script.support("isWritten")}(_v)?${absence}:${explain}(_v,_d)`)}`;
  });
  const required = fields.filter(({ isRequired }) => isRequired);
  const unlessStripped = mayStrip ? "if(!_d.strips)" : "";
  const otherOf = (keyword: string, schema: JsonSchema | undefined): string =>
    schema === false
      ? refusalOf(validators, keyword, unlessStripped)
      : schema
        ? explainerOf(explainer, schema)
        : "void 0";
  const rest =
    others === false
      ? script.define(
          `${unlessStripped}${script.support("refuseKey")}(_d,${printLiteral(fields.map(({ key }) => key))})`,
        )
      : otherOf("additionalProperties", others);
  const chosen = patterned
    ? `${matchCode(script, patterned.pattern, "_v")}?${otherOf("patternProperties", patterned.schema)}:${rest}`
    : rest;
  const messages = required.flatMap(({ key, schema }) => {
    const message = messageIn(root, schema);
    return message === undefined ? [] : `${keyCode(key)}:${printLiteral(message)}`;
  });
  const parts = [
    `{${named}}`,
    printLiteral(required.map(({ key }) => key)),
    chosen === "void 0" ? chosen : script.define(`return ${chosen}`),
    messages.length > 0 ? `{${messages}}` : "void 0",
  ];
  while (parts.at(-1) === "void 0") parts.pop();
  return `${script.support("explainKeys")}(_v,_d,${parts});`;
}

function unionBody(explainer: Explainer, structure: UnionStructure): string {
  const { validators } = explainer;
  const { branches, scalars, tagging } = structure;
  const tags = tagging?.members.flatMap((member) => member.tags);
  const untagged = tagging && `return ${failCode(validators, { ...blameFor("enum", tags), key: tagging.key })}`;
  const containers = dispatchCode(
    validators,
    structure,
    (member) => `${explainerOf(explainer, member)}(_v,_d)`,
    untagged,
  );
  if (scalars?.oneOf && scalars.oneOf.length > 1)
    return containers + interpretedCode(validators, { oneOf: branches }, "_v");
  return containers + choiceCode(validators, scalars?.anyOf ?? scalars?.oneOf ?? [], branches);
}
