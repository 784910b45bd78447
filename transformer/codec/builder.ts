import { itemsOf, partsOf } from "../../runtime/codec/general/index.js";
import type { JsonSchema, SchemaObject } from "../../runtime/core/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";
import { coerceCode, structureFor, type Coercer } from "./coercion.js";
import { amongCode, matchCode, setCode, typeCode } from "./conditions.js";
import { generalCode, type Validators } from "./document.js";
import { all, assignCode, guardDepth, keyCode, memberCode, orBail, returning, standard } from "./script.js";
import { structureOf, type ObjectStructure, type Structure, type UnionStructure } from "./structure.js";
import { validCode } from "./validator.js";

// Functions that check a value and build its copy in one pass. They give `undefined` for a value that is not valid.
// Each part is read once, so no getter can change it between its check and its use.

export interface Builder extends Coercer {
  readonly strips?: boolean;
  readonly writes?: boolean;
}

export function builderOf(builder: Builder, schema: JsonSchema): string {
  const { validators, strips, coercion, writes } = builder;
  const { script } = validators;
  const structure = structureFor(builder, schema);
  if (structure.kind === "reference" && !structure.extra) return definitionOf(builder, structure.target);
  if (structure.kind === "scalar" || structure.kind === "open")
    return script.define(`${stepCode(builder, schema, "_v", "_d")}return _v`);
  if (structure.kind === "general") {
    const shaped = `${generalCode(validators, schema, coercion)}.shape(_v,_d,${+!!strips},${+!!writes})`;
    return script.define(`_v=${shaped};${orBail(validCode(validators, schema, "_v", "_d"))}return _v`);
  }
  const copier = copierOf(builder, schema, structure);
  if (!("extra" in structure && structure.extra)) return copier;
  const isValid = all([`(_v=${copier}(_v,_d))!==void 0`, validCode(validators, structure.extra, "_v", "_d")]);
  return script.define(`${orBail(isValid)}return _v`);
}

function definitionOf(builder: Builder, schema: JsonSchema): string {
  const { validators, strips, coercion, writes } = builder;
  const { script } = validators;
  const makeBody = (): string => guardDepth(script) + returning(script, `${builderOf(builder, schema)}(_v,_d)`);
  return script.defer(schema as SchemaObject, makeBody, `build ${[!!strips, coercion, !!writes]}`);
}

/** The function that builds a value without asking its `extra` keywords. */
export function copierOf(builder: Builder, schema: JsonSchema, structure: Structure): string {
  const { validators } = builder;
  if (structure.kind === "reference") return definitionOf(builder, structure.target);
  const body =
    structure.kind === "list"
      ? listBody(builder, structure.schema)
      : structure.kind === "object"
        ? objectBody(builder, structure)
        : unionBody(builder, schema, structure as UnionStructure);
  return validators.script.define(coerceCode(builder, schema, "_v") + body);
}

/** Statements that replace a variable's value with what is built from it, or return. */
function stepCode(builder: Builder, schema: JsonSchema, variable: string, depth: string): string {
  const { kind } = structureFor(builder, schema);
  if (kind !== "scalar" && kind !== "open")
    return `if((${variable}=${builderOf(builder, schema)}(${variable},${depth}))===void 0)return;`;
  return coerceCode(builder, schema, variable) + orBail(validCode(builder.validators, schema, variable, depth));
}

function sizeCode({ minItems, maxItems }: SchemaObject): string {
  return orBail(all([minItems ? `n>=${minItems}` : "true", maxItems === undefined ? "true" : `n<=${maxItems}`]));
}

/** The statements for the item `x` at `i` of `n`. */
function itemCode(schema: SchemaObject, codeOf: (item: JsonSchema) => string): string {
  const { leading, rest = true, trailing } = itemsOf(schema);
  const fixed = [
    ...leading.map((item, i) => `if(i===${i}){${codeOf(item)}}else`),
    ...trailing.map((item, i) => `if(i===n-${trailing.length - i}){${codeOf(item)}}else`),
  ];
  return `${fixed.join(" ")}{${codeOf(rest)}}`;
}

function listBody(builder: Builder, schema: SchemaObject): string {
  const item = itemCode(schema, (inner) => stepCode(builder, inner, "x", "_d+1"));
  const head = `${orBail(typeCode("array", "_v"))}const n${UNTYPED}=_v.length;${sizeCode(schema)}`;
  return `${head}const o${UNTYPED}=new ${standard("Array")}(n);for(let i=0;i<n;i++){let x${UNTYPED}=_v[i];${item}o[i]=x}return o`;
}

function objectCheck({ script }: Validators, { fields }: ObjectStructure): string {
  return orBail(
    fields.some(({ isRequired }) => isRequired) ? typeCode("object", "_v") : `${script.support("isCopyable")}(_v)`,
  );
}

function objectBody(builder: Builder, structure: ObjectStructure): string {
  const { validators, strips, writes } = builder;
  const { script, root } = validators;
  const { fields } = structure;
  const checkOf = ({ schema, isRequired }: (typeof fields)[number], variable: string): string => {
    const mayVanish = isRequired && structureOf(root, schema).kind === "open";
    const isThere = writes ? `${script.support("isWritten")}(${variable})` : `${variable}!==void 0`;
    return (mayVanish ? orBail(isThere) : "") + stepCode(builder, schema, variable, "_d+1");
  };
  // A literal is the quickest way to make an object, but cannot leave a key out.
  const firstOptional = fields.findIndex(({ isRequired }) => !isRequired);
  const literal = strips ? fields.slice(0, firstOptional < 0 ? undefined : firstOptional) : [];
  const leading = literal.map(
    (field, i) => `let x${i}${UNTYPED}=${memberCode(script, "_v", field.key)};${checkOf(field, `x${i}`)}`,
  );
  const hasIndex = structure.patterned !== undefined || !!structure.others;
  // `toJSON` may be all that keeps an object's other keys private.
  const kept = writes && !hasIndex ? 'typeof _v.toJSON==="function"?{}:{..._v}' : "{..._v}";
  const start = strips ? `{${literal.map(({ key }, i) => `${keyCode(key)}:x${i}`)}}` : kept;
  const assigned = fields.slice(literal.length).map((field) => {
    const code = checkOf(field, "x") + assignCode(script, "o", field.key, "x");
    // The spread has read the object's own keys, but not the getters of its class.
    const copied = strips ? "" : `if((x=${memberCode(script, "o", field.key)})===void 0)`;
    return `${copied}x=${memberCode(script, "_v", field.key)};${field.isRequired ? code : `if(x!==void 0){${code}}`}`;
  });
  const others = otherKeysCode(builder, structure);
  const variables = `let ${assigned.length > 0 || others ? `x${UNTYPED},` : ""}o${UNTYPED}=${start};`;
  return `${objectCheck(validators, structure)}${leading.join("")}${variables}${assigned.join("")}${others}return o`;
}

function otherKeysCode(builder: Builder, { fields, patterned, others }: ObjectStructure): string {
  const { validators, strips, writes } = builder;
  const { script } = validators;
  const codeOf = (schema: JsonSchema | undefined): string => {
    if (!schema)
      return strips ? "" : schema === false ? "return;" : writes ? 'if(typeof _v.toJSON==="function")delete o[k];' : "";
    return `${stepCode(builder, schema, "x", "_d+1")}${script.support("setOwn")}(o,k,x);`;
  };
  if (!patterned && !others && (strips || others === undefined)) return "";
  const code = patterned
    ? `if(${matchCode(script, patterned.pattern, "k")}){${codeOf(patterned.schema)}}else{${codeOf(others)}}`
    : codeOf(others);
  const source = strips ? "_v" : "o";
  const isNamed = amongCode(
    script,
    fields.map(({ key }) => key),
    "k",
  );
  const method = writes ? 'if(k==="toJSON"&&typeof x==="function")delete o[k];else ' : "";
  const loop = `for(const k of ${standard("Object.keys")}(${source}))`;
  return `${loop}{${isNamed === "false" ? "" : `if(${isNamed})continue;`}x=${source}[k];${method}if(x!==void 0){${code}}}`;
}

/** Calls what `callOf` gives for the member that is a container of the kind and the tag of `_v`. */
export function dispatchCode(
  { script }: Validators,
  { list, objects, tagging }: UnionStructure,
  callOf: (member: JsonSchema) => string,
  untagged = "",
): string {
  const cases = tagging?.members.map(
    ({ branch, tags }) => `${tags.map((tag) => `case ${printLiteral(tag)}:`).join("")}return ${callOf(branch)};`,
  );
  const forObjects = tagging
    ? `{switch(${memberCode(script, "_v", tagging.key)}){${cases!.join("")}}${untagged}}`
    : objects.length > 0 && `return ${callOf(objects[0]!)};`;
  return (
    (list === undefined ? "" : `if(${typeCode("array", "_v")})return ${callOf(list)};`) +
    (forObjects ? `if(${typeCode("object", "_v")})${forObjects}` : "")
  );
}

function unionBody(builder: Builder, schema: JsonSchema, structure: UnionStructure): string {
  const { validators, strips, coercion, writes } = builder;
  const { script, root, hides } = validators;
  const callOf = (member: JsonSchema): string => {
    const call = `${builderOf(builder, member)}(_v,_d)`;
    if (strips || !hides || !structure.tagging || member === structure.list) return call;
    // A key that this member does not know may be, or hold, one that another member skips.
    const names = setCode(
      script,
      partsOf(root, member).flatMap(({ properties = {} }) => Object.keys(properties)),
    );
    const sifted = `${generalCode(validators, schema, coercion)}.shape(_v,_d,0,${+!!writes})`;
    return `${builderOf(builder, member)}(${script.support("hasOnly")}(_v,${names})?_v:${sifted},_d)`;
  };
  const scalars = structure.scalars ? `if(${validCode(validators, structure.scalars, "_v", "_d")})return _v` : "";
  return `${dispatchCode(validators, structure, callOf)}${scalars}`;
}
