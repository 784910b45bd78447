import { printLiteral, UNTYPED } from "../emit/index.js";
import { setCode } from "./conditions.js";
import { takesKeyCode, unwrapped, walkTupleCode, type Direction } from "./direction.js";
import { encodeCode, inOrderOfTrial, selectionCode } from "./encoder.js";
import { childrenOf, type ObjectShape, type Plan, type Shape } from "./plan.js";
import { functionOf, memberCode, standard, type Script } from "./script.js";
import { switchCode } from "./tagged.js";

// Functions that run the user's checks on a valid value in memory, inner ones first. In them, `_d` is the report.

/** `undefined` if there is nothing to check. `direction` is that of encoding. */
export function verifierOf(direction: Direction, outer: Plan): string | undefined {
  if (!outer.isChecked) return undefined;
  const plan = unwrapped(outer);
  const { script } = direction.validators;
  const makeBody = (): string => {
    const inner = childrenOf(plan).some(({ isChecked }) => isChecked) ? partsBody(direction, plan.shape) : "";
    const steps = [inner && script.define(inner), respellerOf(script, plan)].map((step) => step || "void 0");
    const own = `${script.support("runChecks")}(_v,_d,${printLiteral(plan.checks)},${steps})`;
    return `if(_v===void 0)return;${plan.checks.length > 0 ? own : inner}`;
  };
  return script.defer(plan, makeBody, "verify");
}

export function withinCode(script: Script, key: string, walk: string | undefined, value: string): string {
  return walk ? `${script.support("within")}(${key},${walk},${value},_d);` : "";
}

/** `walks` has one for each leading item, and one for the rest. */
export function itemsCode(script: Script, list: string, walks: readonly (string | undefined)[]): string {
  const filled = walks.map((walk) => walk ?? script.define(""));
  return `${script.support("explainItems")}(${list},_d,${filled.at(-1)},[${filled.slice(0, -1)}]);`;
}

/** Walks the keys of `_v` that are not among `names`, each as the first index signature that takes it says. */
export function otherKeysCode(
  direction: Direction,
  { indexes }: ObjectShape,
  names: readonly string[],
  walks: readonly (string | undefined)[],
): string {
  const { script } = direction.validators;
  if (!walks.some(Boolean)) return "";
  const branches = indexes.map((index, i) => {
    const takes = script.define(`const k${UNTYPED}=_v;return ${takesKeyCode(direction, index)}`);
    return `if(${takes}(k,0)){${withinCode(script, "k", walks[i], "_v[k]")}}`;
  });
  return `for(const k of ${script.support("keysOf")}(_v))if(!${setCode(script, names)}.has(k)){${branches.join("else ")}}`;
}

function partsBody(direction: Direction, shape: Shape): string {
  const { script } = direction.validators;
  const inner = (plan: Plan | undefined): string | undefined => plan && verifierOf(direction, plan);
  const callOf = (plan: Plan, value: string): string => (plan.isChecked ? `${inner(plan)}(${value},_d)` : "");
  const items = `${standard("Array.from")}(_v)`;
  switch (shape.kind) {
    case "list":
      if (shape.trailing.length > 0) return walkTupleCode(script, shape, inner);
      return itemsCode(script, items, [...shape.leading, shape.rest].map(inner));
    case "map": {
      if (shape.keys === "pairs")
        return itemsCode(script, items, [
          script.define(itemsCode(script, "_v", [inner(shape.key), inner(shape.value)])),
        ]);
      const key = `""+${functionOf(script, encodeCode(direction, shape.key, "_v"))}(p[0],0)`;
      return `for(const p of ${items}){${withinCode(script, key, inner(shape.key), "p[0]")}${withinCode(script, key, inner(shape.value), "p[1]")}}`;
    }
    case "own":
      return callOf(shape.wire, `${script.support("convertOwn")}(${shape.index},"encode",_v)`);
    case "union": {
      const members = inOrderOfTrial(shape);
      const tries = members.map(
        (member) =>
          `if(${functionOf(script, selectionCode(direction, member, shape.members))}(_v,0))return ${callOf(member, "_v")};`,
      );
      return tries.join("") + (shape.tagged ? switchCode(script, shape.tagged, (member) => callOf(member, "_v")) : "");
    }
    case "object": {
      const { fields, flattened, skipped, indexes } = shape;
      const memberOf = ({ name }: { name: string }): string => memberCode(script, "_v", name);
      const keyed = ({ key, plan, property }: (typeof skipped)[number]): string =>
        withinCode(script, printLiteral(key), inner(plan), memberOf(property));
      const names = [...fields, ...flattened, ...skipped].map(({ property }) => property.name);
      const unwritten = skipped.map(keyed).join("");
      return [
        ...fields.map(keyed),
        ...flattened.map(({ property, plan }) => `${callOf(plan, memberOf(property))};`),
        unwritten && `if(!_d.writes){${unwritten}}`,
        otherKeysCode(
          direction,
          shape,
          names,
          indexes.map(({ plan }) => inner(plan)),
        ),
      ].join("");
    }
    default:
      return "";
  }
}

/** A function that turns the names in the path `_v`, from `_d` on, into keys on the wire. It tells whether it knew the first. */
function respellerOf(script: Script, outer: Plan): string | undefined {
  const plan = unwrapped(outer);
  const { shape } = plan;
  if (!plan.transforms || shape.kind === "builtin" || shape.kind === "own") return undefined;
  const callOf = (inner: Plan | undefined, at: string): string => {
    const respell = inner && respellerOf(script, inner);
    return respell ? `${respell}(_v,${at})` : "false";
  };
  const makeBody = (): string => {
    switch (shape.kind) {
      case "union":
        return `return ${shape.members.map((member) => callOf(member, "_d")).join("||")}`;
      case "list": {
        const leading = shape.leading.map((item, i) => `_v[_d]===${i}?${callOf(item, "_d+1")}:`);
        // A path does not say how long its list is.
        const others = [shape.rest, ...shape.trailing].map((item) => callOf(item, "_d+1"));
        return `return typeof _v[_d]==="number"&&(${leading.join("")}${others.join("||")})`;
      }
      case "object": {
        const cases = [
          ...[...shape.fields, ...shape.skipped].map(({ property, key, plan: inner }) => [
            property.name,
            `_v[_d]=${printLiteral(key)};${callOf(inner, "_d+1")}`,
          ]),
          ...shape.flattened.map(({ property, plan: inner }) => [
            property.name,
            `_v.splice(_d,1);${callOf(inner, "_d")}`,
          ]),
        ];
        return `switch(_v[_d]){${cases.map(([name, code]) => `case ${printLiteral(name)}:${code};return true;`).join("")}}return ${callOf(shape.rest, "_d+1")}`;
      }
      default:
        return `return ${callOf(shape.kind === "map" ? shape.value : undefined, "_d+1")}`;
    }
  };
  return script.defer(plan, () => `if(_d>=_v.length)return false;${makeBody()}`, "respell");
}
