import { printLiteral, UNTYPED } from "../emit/index.js";
import { typeCode } from "./conditions.js";
import { byPlaceCode, takesKeyCode, unwrapped, type Direction } from "./direction.js";
import { encodeCode } from "./encoder.js";
import { childrenOf, untagged, type ObjectShape, type Plan, type Shape } from "./plan.js";
import { all, any, demand, guardDepth, memberCode, not, onceCode, standard, type Script } from "./script.js";
import { switchCode } from "./tagged.js";
import { validCode } from "./validator.js";

/** An expression that is true if `value`, in memory, is of the plan's type. `direction` is that of encoding. */
export function isCode(direction: Direction, outer: Plan, value: string, depth: string): string {
  const { validators } = direction;
  if (!outer.isInspected) return validCode(validators, direction.schemaOf(outer), value, depth);
  const plan = unwrapped(outer);
  const { script } = validators;
  if (plan.shape.kind === "builtin" && !plan.isConstrained) return kindCode(script, plan.shape, value);

  const check = script.defer(
    plan,
    () => {
      const structure =
        guardDepth(script) + demand(kindCode(script, plan.shape, "_v")) + structureBody(direction, plan.shape);
      if (!plan.isConstrained && plan.shape.kind !== "own") return `${structure}return true`;
      // Such a constraint is about the wire form, so that is made and checked.
      return `${structure}const w${UNTYPED}=${encodeCode(direction, plan, "_v")};return ${validCode(validators, direction.schemaOf(plan), "w", "_d")}`;
    },
    "is",
  );
  const containers =
    plan.shape.kind === "union" ? untagged(plan.shape).filter((one) => childrenOf(one).length > 0) : [];
  return containers.length > 1 ? onceCode(script, `${check}(_v,_d)`, value, depth) : `${check}(${value},${depth})`;
}

/** Whether `value` is the right kind of thing, without a look inside. */
export function kindCode(script: Script, shape: Shape, value: string): string {
  const isA = (name: string): string => `${script.support("isA")}(${value},"${name}")`;
  switch (shape.kind) {
    case "builtin":
      if (shape.name === "Date") return `${script.support("isDate")}(${value})`;
      if (shape.name === "Buffer") return `${script.support("isBuffer")}(${value})`;
      if (shape.name !== "bigint") return isA(shape.name);
      return all([
        `typeof ${value}==="bigint"`,
        shape.literal === undefined ? "true" : `""+${value}===${printLiteral(shape.literal)}`,
      ]);
    case "list":
      return shape.isSet ? isA("Set") : typeCode("array", value);
    case "map":
      return isA("Map");
    case "own":
      return `${script.support("isOwn")}(${shape.index},${value})`;
    case "object":
      // A Date has none of an object type's optional properties, but is not meant.
      return shape.fields.some(({ required }) => required)
        ? typeCode("object", value)
        : `${script.support("isPlain")}(${value})`;
    default:
      return "true";
  }
}

function structureBody(direction: Direction, shape: Shape): string {
  const inner = (plan: Plan, value: string): string => isCode(direction, plan, value, "_d+1");
  const each = (list: string, condition: string): string =>
    condition === "true" ? "" : `for(const _e of ${standard("Array.from")}(${list}))${demand(condition)}`;
  switch (shape.kind) {
    case "list": {
      const { leading, rest, trailing, required } = shape;
      const sizes = [required > 0 ? `_v.length>=${required}` : "true", rest ? "true" : `_v.length<=${leading.length}`];
      if (trailing.length > 0) {
        const item = byPlaceCode(shape, (plan) => inner(plan, "_v[i]"));
        return `${demand(all(sizes))}for(let i=0;i<_v.length;i++)${demand(item)}`;
      }
      const elements = leading.map((plan, i) => any([`_v.length<=${i}`, inner(plan, `_v[${i}]`)]));
      return (
        demand(all([...sizes, ...elements])) +
        (rest ? each(leading.length > 0 ? `_v.slice(${leading.length})` : "_v", inner(rest, "_e")) : "")
      );
    }
    case "map":
      return each("_v", all([inner(shape.key, "_e[0]"), inner(shape.value, "_e[1]")]));
    case "union": {
      const { script } = direction.validators;
      const isMember = (member: Plan): string => isCode(direction, member, "_v", "_d");
      const byTag = shape.tagged && script.define(`${switchCode(script, shape.tagged, isMember)}return false`);
      return demand(any([...untagged(shape).map(isMember), byTag ? `${byTag}(_v,_d)` : "false"]));
    }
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
    .toSorted((a, b) => Number(a.plan?.isInspected) - Number(b.plan?.isInspected))
    .map(({ property, plan }) => {
      const member = memberCode(script, "_v", property.name);
      const valid = plan ? isCode(direction, plan, member, "_d+1") : "true";
      const rejectsAbsence = plan !== undefined && (plan.isInspected || direction.schemaOf(plan).type !== undefined);
      return demand(
        property.optional
          ? any([
              all([
                `${member}===void 0`,
                property.isExact ? not(`${standard("Object.hasOwn")}(_v,${printLiteral(property.name)})`) : "true",
              ]),
              valid,
            ])
          : rejectsAbsence
            ? valid
            : all([`${member}!==void 0`, valid]),
      );
    });
  const indexes = shape.indexes.map((index) => ({
    takes: takesKeyCode(direction, index),
    valid: isCode(direction, index.plan, "_v[k]", "_d+1"),
  }));
  const other = all([
    shape.isClosed ? any(indexes.map(({ takes }) => takes)) : "true",
    ...indexes.map(({ takes, valid }) => any([not(takes), valid])),
  ]);
  if (other === "true") return named.join("");
  const names = script.constant(printLiteral(properties.map(({ property }) => property.name)));
  return `${named.join("")}for(const k of ${script.support("keysOf")}(_v))${demand(any([`${names}.includes(k)`, other]))}`;
}
