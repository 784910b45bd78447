import { printLiteral, UNTYPED } from "../emit/index.js";
import { unwrapped, type Direction } from "./direction.js";
import { encodeCode } from "./encoder.js";
import type { ObjectShape, Plan, Shape } from "./plan.js";
import { all, any, demand, guardDepth, memberCode, type Script } from "./script.js";
import { typeCode, validCode } from "./validator.js";

const checkKeys = new WeakMap<Plan, object>();

/** An expression that is true if `value`, in memory, is of the plan's type. `direction` is that of encoding. */
export function isCode(direction: Direction, outer: Plan, value: string, depth: string): string {
  const { validators } = direction;
  if (!outer.converts) return validCode(validators, direction.schemaOf(outer), value, depth);
  const plan = unwrapped(outer);
  const { script } = validators;
  if (plan.shape.kind === "builtin" && !plan.isConstrained) return kindCode(script, plan.shape, value);

  if (!checkKeys.has(plan)) checkKeys.set(plan, {});
  const check = script.defer(checkKeys.get(plan), () => {
    const structure =
      guardDepth(script) + demand(kindCode(script, plan.shape, "_v")) + structureBody(direction, plan.shape);
    if (!plan.isConstrained) return `${structure}return true`;
    // Such a constraint is about the wire form, so that is made and checked.
    return `${structure}const w${UNTYPED}=${encodeCode(direction, plan, "_v", "_d")};return ${validCode(validators, direction.schemaOf(plan), "w", "_d")}`;
  });
  return `${check}(${value},${depth})`;
}

/** Whether `value` is the right kind of thing, without a look inside. */
export function kindCode(script: Script, shape: Shape, value: string): string {
  const isA = (name: string): string => `${script.support("isA")}(${value},"${name}")`;
  switch (shape.kind) {
    case "builtin":
      if (shape.name === "Date") return `${script.support("isDate")}(${value})`;
      if (shape.name !== "bigint") return isA(shape.name);
      return all([
        `typeof ${value}==="bigint"`,
        shape.literal === undefined ? "true" : `""+${value}===${printLiteral(shape.literal)}`,
      ]);
    case "list":
      return shape.isSet ? isA("Set") : typeCode(script, "array", value);
    case "map":
      return isA("Map");
    case "object":
      // A Date has none of an object type's optional properties, but is not meant.
      return shape.fields.some(({ required }) => required)
        ? typeCode(script, "object", value)
        : `${script.support("isPlain")}(${value})`;
    default:
      return "true";
  }
}

function structureBody(direction: Direction, shape: Shape): string {
  const { script } = direction.validators;
  const inner = (plan: Plan, value: string): string => isCode(direction, plan, value, "_d+1");
  const each = (list: string, condition: string): string =>
    condition === "true" ? "" : `for(const _e of ${script.support("toArray")}(${list}))${demand(condition)}`;
  switch (shape.kind) {
    case "list": {
      const { leading, rest, required } = shape;
      const sizes = [required > 0 ? `_v.length>=${required}` : "true", rest ? "true" : `_v.length<=${leading.length}`];
      const elements = leading.map((plan, i) => any([`_v.length<=${i}`, inner(plan, `_v[${i}]`)]));
      return (
        demand(all([...sizes, ...elements])) +
        (rest ? each(leading.length > 0 ? `_v.slice(${leading.length})` : "_v", inner(rest, "_e")) : "")
      );
    }
    case "map":
      return each("_v", all([inner(shape.key, "_e[0]"), inner(shape.value, "_e[1]")]));
    case "union":
      return demand(any(shape.members.map((member) => isCode(direction, member, "_v", "_d"))));
    case "object":
      return objectBody(direction, shape);
    default:
      return "";
  }
}

function objectBody(direction: Direction, shape: ObjectShape): string {
  const { script } = direction.validators;
  const properties = [...shape.fields, ...shape.flattened, ...shape.skipped];
  // Plain properties go first, because a tag is one, and then no wrong member of a union is looked into.
  const named = properties
    .toSorted((a, b) => Number(a.plan?.converts) - Number(b.plan?.converts))
    .map(({ property, plan }) => {
      const member = memberCode(script, "_v", property.name);
      const valid = plan ? isCode(direction, plan, member, "_d+1") : "true";
      const rejectsAbsence = plan !== undefined && (plan.converts || direction.schemaOf(plan).type !== undefined);
      return demand(
        property.optional
          ? any([`${member}===void 0`, valid])
          : rejectsAbsence
            ? valid
            : all([`${member}!==void 0`, valid]),
      );
    });
  const other = shape.rest ? isCode(direction, shape.rest, "_v[k]", "_d+1") : String(!shape.isClosed);
  if (other === "true") return named.join("");
  const names = script.constant(printLiteral(properties.map(({ property }) => property.name)));
  return `${named.join("")}for(const k of ${script.support("keysOf")}(_v))${demand(any([`${names}.includes(k)`, other]))}`;
}
