import { jsonEqual, type Json, type SchemaObject } from "../../runtime/core/index.js";
import { cached, perContext } from "../../support/index.js";
import { isInstalled, warning, type Model, type Tag } from "../model/index.js";
import { valueJudge } from "./judge.js";
import { isDescriptive } from "./keywords.js";
import type { Lowering } from "./lowering.js";
import { report, reportTag } from "./report.js";
import { jsonTypes } from "./resolve.js";
import { DEFINITIONS } from "./slots.js";
import { typeOf, type Stated } from "./stated-values.js";
import type { TypePath } from "./type-path.js";
import { withinReach } from "./within-reach.js";

const modelNumbers = perContext(() => new Map<Model, number>());

/** One comment serves every instance of a generic, and its default may fit only some of them. */
export function defaultKey(lowering: Lowering, tag: Tag, model: Model): string {
  const numbers = modelNumbers(lowering.source);
  const inner = model.kind === "annotated" ? model.inner : model;
  return `${tag.site.file} ${tag.site.start} ${tag.name} ${cached(numbers, inner, () => numbers.size)}`;
}

export interface CheckedDefaults {
  /** The defaults and examples that hold, by `defaultKey`. */
  readonly values: ReadonlyMap<string, Json>;
  /** The defaults that do not, but are no error because they are prose, or come from another type or package. */
  readonly skipped: readonly string[];
}

/** Checks each default and example against its schema. That must wait until every definition has one. */
export function checkDefaults(lowering: Lowering, canBeRead: (key: string) => boolean): CheckedDefaults {
  const values = new Map<string, Json>();
  const skipped: string[] = [];
  let judge: ReturnType<typeof valueJudge> | undefined;
  const faultOf = (index: number, value: Json): string | undefined => {
    const verdict = quickVerdict(lowering, lowering.defaults[index]!.schema, value);
    if (verdict === true) return undefined;
    if (verdict === false) return "it is not a value of that type";
    judge ??= judgeOfDefaults(lowering);
    return judge(`$default${index}`, value);
  };

  lowering.defaults.forEach(({ tag, model, stated: { values: candidates, isMeant }, at }, i) => {
    const value = candidates.find((candidate) => faultOf(i, candidate) === undefined);
    const key = defaultKey(lowering, tag, model);
    if (value !== undefined) return void values.set(key, value);
    // A value is written as it is read, where the keys that have defaults may be absent.
    if (typeof candidates[0] === "object" && canBeRead(key)) return;
    const isOwn = !tag.inherited && !isInstalled(tag.site);
    if (tag.name === "example" && !(isOwn && isMeant)) return;
    const message = `@${tag.name} ${JSON.stringify(candidates[0]).slice(0, 80)} does not fit its own schema: ${faultOf(i, candidates[0]!)}. Correct the value or the type.`;
    // A mapped type or a generic may have put another kind of value there, of which the comment says nothing.
    const isOfKind = tag.isOnOwnType || jsonTypes(lowering, model).has(typeOf(candidates[0]!));
    const isPassedOn = tag.inherited && !isInstalled(tag.site) && isOfKind;
    if (tag.name === "default" && isMeant && !tag.inherited) reportTag(lowering, "bad-default", tag, message, at);
    else if (isOwn || isPassedOn) report(lowering, warning("bad-default", `${message} It is left out.`, tag.site), at);
    if (tag.name === "default" && !(isOwn && isMeant)) skipped.push(key);
  });
  return { values, skipped };
}

function judgeOfDefaults(lowering: Lowering): ReturnType<typeof valueJudge> {
  const { slots, defaults } = lowering;
  const named = [...slots.values()].map(({ ref, schema }) => [ref.slice(DEFINITIONS.length), withoutId(schema!)]);
  const schemas = defaults.map(({ schema }) => withoutId(schema));
  const values = defaults.flatMap(({ stated }) => stated.values);
  return valueJudge({
    ...withinReach(Object.fromEntries(named), schemas, values),
    ...Object.fromEntries(schemas.map((schema, i) => [`$default${i}`, schema])),
  });
}

function withoutId({ $id: _, ...schema }: SchemaObject): SchemaObject {
  return schema;
}

/** Most defaults belong to a bare type or an enum, and need no validator. */
function quickVerdict(lowering: Lowering, schema: SchemaObject, value: Json): boolean | undefined {
  let verdict: boolean | undefined = true;
  const type = typeOf(value);
  for (const [keyword, expected] of Object.entries(schema)) {
    let holds: boolean | undefined;
    if (isDescriptive(keyword) || keyword.startsWith("x-")) continue;
    if (keyword === "type")
      holds = [expected].flat().some((one) => one === type || (one === "integer" && Number.isInteger(value)));
    else if (keyword === "const") holds = jsonEqual(expected, value);
    else if (keyword === "enum") holds = (expected as Json[]).some((one) => jsonEqual(one, value));
    else if (keyword === "minimum") holds = type !== "number" || (value as number) >= expected;
    else if (keyword === "maximum") holds = type !== "number" || (value as number) <= expected;
    else if (keyword === "items" && jsonEqual(value, [])) holds = true;
    else if (keyword === "$ref") {
      const target = [...lowering.slots.values()].find(({ ref }) => ref === expected)?.schema;
      holds = target && quickVerdict(lowering, target, value);
    } else if (keyword === "anyOf") {
      const verdicts = (expected as SchemaObject[]).map((branch) => quickVerdict(lowering, branch, value));
      holds = verdicts.includes(true) || (verdicts.includes(undefined) ? undefined : false);
    }
    if (holds === false) return false;
    if (holds === undefined) verdict = undefined;
  }
  return verdict;
}

/** A `@default` or `@example` that is still to be checked. It is a class so that it can be told from a value. */
export class DefaultCheck {
  constructor(
    readonly schema: SchemaObject,
    readonly tag: Tag,
    readonly model: Model,
    readonly stated: Stated,
    readonly at: TypePath,
  ) {}

  toJSON(): unknown {
    return this.tag.value;
  }
}
