import { printLiteral } from "../emit/index.js";
import { jsonTypes, leavesOf, type Lowering } from "../lower/index.js";
import { typeCode } from "./conditions.js";
import type { ObjectShape, Plan, Tagged } from "./plan.js";
import { memberCode, type Script } from "./script.js";

/** The key whose literals tell all the objects among some members apart: on the wire if `reads`, else in memory. */
export function taggedAmong(lowering: Lowering, members: readonly Plan[], reads: boolean): Tagged | undefined {
  const objects = members.filter(({ shape }) => shape.kind === "object");
  const isOtherObject = ({ shape, model }: Plan): boolean =>
    shape.kind !== "object" && jsonTypes(lowering, model).has("object");
  if (objects.length < 2 || members.some(isOtherObject)) return undefined;

  const requiredOf = ({ shape }: Plan): Map<string, Plan> =>
    new Map(
      (shape as ObjectShape).fields.flatMap(({ key, aliases, required, property, plan }) =>
        (reads ? required && aliases.length === 0 : !property.optional) ? [[reads ? key : property.name, plan]] : [],
      ),
    );
  const literalsOf = (plan: Plan | undefined): unknown[] =>
    plan && !plan.converts
      ? leavesOf(lowering, plan.model).map(({ model }) => (model.kind === "literal" ? model.value : undefined))
      : [undefined];
  const fields = objects.map(requiredOf);
  for (const key of fields[0]!.keys()) {
    const tags = fields.map((own) => literalsOf(own.get(key)));
    const every = tags.flat();
    if (!every.includes(undefined) && new Set(every).size === every.length && tags.every(({ length }) => length > 0))
      return { key, tags: new Map(objects.map((plan, i) => [plan, tags[i]!])) };
  }
  return undefined;
}

/** A statement that returns what `codeOf` gives for the member whose tag `_v` has, if any. */
export function switchCode(script: Script, { key, tags }: Tagged, codeOf: (member: Plan) => string): string {
  const cases = [...tags].map(
    ([member, own]) => `${own.map((tag) => `case ${printLiteral(tag)}:`).join("")}return ${codeOf(member)};`,
  );
  return `if(${typeCode("object", "_v")})switch(${memberCode(script, "_v", key)}){${cases.join("")}}`;
}
