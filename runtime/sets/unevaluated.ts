import type { JsonSchema, SchemaObject } from "../core/index.js";
import type { Formula } from "./formula.js";
import type { Logic } from "./logic.js";
import type { Reader } from "./read.js";

/** A subschema whose keywords count as evaluated for the values in `when`. */
interface Evaluator {
  readonly schema: SchemaObject;
  readonly when: Formula;
}

/** Something that is excused from `unevaluated…` for the values in `when`. */
type Excuse<What> = readonly [when: Formula, what: What];

/** `unevaluatedProperties` and `unevaluatedItems`, spelt out in the other rules. */
export function unevaluatedRules(reader: Reader, schema: SchemaObject): Formula[] {
  if (schema.unevaluatedProperties === undefined && schema.unevaluatedItems === undefined) return [];
  const { unevaluatedProperties, unevaluatedItems, ...rest } = schema;
  const evaluators = evaluatorsIn(reader, rest, reader.logic.anything);
  return [
    ...(unevaluatedProperties === undefined ? [] : [otherKeys(reader, evaluators, reader.read(unevaluatedProperties))]),
    ...(unevaluatedItems === undefined ? [] : [otherItems(reader, evaluators, reader.read(unevaluatedItems))]),
  ];
}

function evaluatorsIn(reader: Reader, schema: JsonSchema | undefined, when: Formula): Evaluator[] {
  if (typeof schema !== "object") return [];
  const { logic, read, follow } = reader;
  const inside = (inner: JsonSchema | undefined, condition = logic.anything): Evaluator[] =>
    evaluatorsIn(reader, inner, logic.all([when, condition]));
  const branches = [...(schema.anyOf ?? []), ...(schema.oneOf ?? []), ...(schema.if === undefined ? [] : [schema.if])];
  return [
    { schema, when },
    ...(schema.$ref === undefined ? [] : inside(follow(schema.$ref))),
    ...(schema.allOf ?? []).flatMap((part) => inside(part)),
    ...branches.flatMap((branch: JsonSchema) => inside(branch, read(branch))),
    ...(schema.if === undefined
      ? []
      : [...inside(schema.then, read(schema.if)), ...inside(schema.else, logic.not(read(schema.if)))]),
    ...Object.entries<JsonSchema>(schema.dependentSchemas ?? {}).flatMap(([name, then]) =>
      inside(then, logic.withMember(name, logic.anything)),
    ),
  ];
}

/** The rule that `finish` makes of the excuses whose conditions a value meets. More excuses only ever allow more. */
function withExcuses<What>(logic: Logic, excuses: Excuse<What>[], finish: (granted: What[]) => Formula): Formula {
  const open = excuses.filter(([when]) => when !== logic.anything);
  function from(index: number, granted: What[]): Formula {
    if (index === open.length) return finish(granted);
    const [when, what] = open[index]!;
    // There is a formula for each subset, so they are made only as a search reaches them.
    return logic.later(() =>
      logic.any([logic.all([when, from(index + 1, [...granted, what])]), from(index + 1, granted)]),
    );
  }
  return from(
    0,
    excuses.flatMap(([when, what]) => (when === logic.anything ? [what] : [])),
  );
}

function otherKeys({ logic }: Reader, evaluators: readonly Evaluator[], of: Formula): Formula {
  const conditions = new Map<string, Formula[]>();
  for (const { schema, when } of evaluators)
    for (const name of Object.keys(schema.properties ?? {}))
      conditions.set(name, [...(conditions.get(name) ?? []), when]);
  const excuses = evaluators.flatMap(({ schema, when }): Excuse<Formula>[] =>
    (schema.additionalProperties ?? schema.unevaluatedProperties) === undefined
      ? Object.keys(schema.patternProperties ?? {}).map((pattern) => [when, logic.pattern(pattern)])
      : [[when, logic.anything]],
  );
  return withExcuses(logic, excuses, (granted) => {
    const rule = (keys: Formula): Formula => logic.members(logic.all([keys, logic.not(logic.any(granted))]), of);
    const named = [...conditions].map(([name, whens]) => logic.any([...whens, rule(logic.values([name]))]));
    return logic.all([rule(logic.not(logic.values([...conditions.keys()]))), ...named]);
  });
}

function otherItems({ logic, read }: Reader, evaluators: readonly Evaluator[], of: Formula): Formula {
  // An excuse is for a number of leading items, or for those that `contains` matches.
  const excuses = evaluators.flatMap(({ schema, when }): Excuse<number | Formula>[] => [
    ...((schema.items ?? schema.unevaluatedItems) === undefined ? [] : [[when, logic.anything] as const]),
    ...(schema.prefixItems ? [[when, schema.prefixItems.length] as const] : []),
    ...(schema.contains === undefined ? [] : [[when, read(schema.contains)] as const]),
  ]);
  return withExcuses(logic, excuses, (granted) => {
    const start = Math.max(0, ...granted.filter((what) => typeof what === "number"));
    return logic.items(start, Infinity, logic.any([of, ...granted.filter((what) => typeof what !== "number")]));
  });
}
