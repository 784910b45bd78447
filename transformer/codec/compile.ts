import type { Compiled, Variant } from "../../runtime/codec/index.js";
import { cloneJson, jsonEqual, type Dialect, type Options, type SchemaObject } from "../../runtime/core/index.js";
import { needsWrapper, WRAPPER_KEY } from "../../runtime/dialects/models/index.js";
import { formatPatterns } from "../../runtime/format-patterns/index.js";
import { visitDocument } from "../../runtime/values/index.js";
import { printLiteral } from "../emit/index.js";
import { defaultKey, lower, lowerAll, lowerDocument, type Root, type Source } from "../lower/index.js";
import { error, findTag, isError, type Problem } from "../model/index.js";
import { definitionsPathOf, makeSchema, toDialect, type Outcome } from "../schema/index.js";
import { decodeCode } from "./decoder.js";
import type { Direction } from "./direction.js";
import { encodeCode } from "./encoder.js";
import { isCode } from "./memory.js";
import { childrenOf, type Plan } from "./plan.js";
import { planCodec } from "./planner.js";
import { createScript, type Script } from "./script.js";
import { validCode } from "./validator.js";
import { variantOf } from "./variants.js";

/** What Standard JSON Schema recommends that a library offer. */
const STANDARD_TARGETS: readonly Dialect[] = ["draft-2020-12", "draft-07", "openapi-3.0"];

/** The JavaScript expression that `codecFor` makes a codec from. */
export function compileCodec(source: Source, root: Root, options: Options): Outcome<string> {
  const own = makeSchema(source, root, { ...options, compact: false });
  const plain: Options = { ...options, dialect: undefined, definitionsPath: undefined };
  const documents = (["deserialize", "serialize"] as const).map((contract) => ({
    contract,
    ...lowerDocument(source, root, { ...plain, contract }),
  }));
  const base = documents[0]!.result;
  const problems = [
    ...own.problems,
    ...documents.flatMap((one) => [...one.problems, ...uncheckable(one.result, root.label)]),
  ];
  const failed = (): Outcome<string> => ({ value: "", problems: distinct(problems), usedOverrides: [] });
  if (problems.some(isError)) return failed();

  const script = createScript();
  const reading = prepare(source, root, { ...plain, contract: "deserialize" }, script);
  const writing = prepare(source, root, { ...plain, contract: "serialize" }, script, reading.direction);
  problems.push(...reading.problems, ...writing.problems);
  if (problems.some(isError)) return failed();

  const step = (code: string): string | undefined =>
    code === "_v" ? undefined : (/^(f\d+)\(_v,_d\)$/.exec(code)?.[1] ?? script.define(`return ${code}`));
  const check = ({ direction, plan }: Prepared): string | undefined =>
    step(validCode(direction.validators, direction.schemaOf(plan), "_v", "_d"));
  const link = script.finish({
    canRead: check(reading),
    canWrite: check(writing),
    is: step(isCode(writing.direction, writing.plan, "_v", "_d")),
    decode: step(decodeCode(reading.direction, reading.plan, "_v", "_d")),
    encode: step(encodeCode(writing.direction, writing.plan, "_v", "_d")),
  });

  const variants: Record<string, Variant> = { own: variantOf(base, own.value, definitionsPathOf(options)) };
  for (const { contract, result } of documents) {
    for (const dialect of STANDARD_TARGETS) {
      const same = contract === "serialize" && jsonEqual(result, base) ? variants[`deserialize ${dialect}`] : undefined;
      variants[`${contract} ${dialect}`] = same ?? standardVariant(base, result, dialect, root.label);
    }
  }
  const isForModel = options.dialect === "openai" || options.dialect === "anthropic";
  const model = isForModel
    ? { wrapper: needsWrapper(base) ? WRAPPER_KEY : undefined, nulls: options.dialect === "openai" }
    : undefined;
  const data: Omit<Compiled, "link"> = {
    version: 1,
    base,
    variants,
    formats: formatPatterns(documents.flatMap(({ result }) => formatsIn(result))),
    model,
  };
  // The reply is checked against the full schema, so what a model dialect drops is no loss.
  const shown = problems.filter(({ code }) => !(isForModel && code === "dialect-changed"));
  return {
    value: `${printLiteral(data).slice(0, -1)},"link":${link}}`,
    problems: distinct(shown),
    usedOverrides: own.usedOverrides,
  };
}

interface Prepared {
  readonly plan: Plan;
  readonly direction: Direction;
  readonly problems: readonly Problem[];
}

/** Plans one direction, and lowers every schema that its code will check. `other`'s validators are shared if they fit. */
function prepare(source: Source, root: Root, options: Options, script: Script, other?: Direction): Prepared {
  const lowered = lowerAll(source, { ...options, inline: false, descriptions: false }, (lowering) => {
    const plans = planCodec(lowering, root.model, { step: root.label, depth: 0 });
    const needed = new Set([
      plans[0]!,
      ...plans
        .filter(({ converts }) => converts)
        .flatMap((plan) => [...(plan.isConstrained ? [plan] : []), ...childrenOf(plan)]),
    ]);
    // A member of a tagged union that is plain is still told from the others by its fields.
    for (const plan of Array.from(needed))
      if (plan.shape.kind === "object") for (const child of childrenOf(plan)) needed.add(child);
    const schemaOf = ({ shape, model, at }: Plan): SchemaObject =>
      (shape.kind === "object" && shape.lowerLayout?.()) || lower(lowering, model, [], at);
    const schemas = new Map([...needed].map((plan) => [plan, schemaOf(plan)]));
    return { schemas: [...schemas.values()], result: { plan: plans[0]!, schemas, lowering } };
  });
  const { plan, schemas, lowering } = lowered.result;
  const own = { $defs: lowered.definitions };
  const direction: Direction = {
    validators: other && jsonEqual(other.validators.root, own) ? other.validators : { script, root: own },
    schemaOf: (one) => schemas.get(one)!,
    defaultOf({ tags, model }) {
      const tag = findTag(tags, "default");
      return tag && lowered.defaults.get(defaultKey(lowering, tag, model));
    },
  };
  return { plan, direction, problems: lowered.problems.filter(isError) };
}

function standardVariant(base: SchemaObject, schema: SchemaObject, dialect: Dialect, label: string): Variant {
  const converted = toDialect(cloneJson(schema), { dialect }, label);
  const refusal = converted.problems.find(isError);
  return refusal
    ? `${refusal.path}: ${refusal.message}`
    : variantOf(base, converted.schema, definitionsPathOf({ dialect }));
}

/** A hand-written schema may refer to what no codec can follow. */
function uncheckable(schema: SchemaObject, path: string): Problem[] {
  const problems: Problem[] = [];
  visitDocument(schema, (inner, _, resource) => {
    const ref = typeof inner === "object" ? (inner.$dynamicRef ?? inner.$ref) : undefined;
    if (
      ref === undefined ||
      (/^#(?:\/|$)/.test(ref) && resource === schema && !Object.hasOwn(inner as object, "$dynamicRef"))
    )
      return;
    const message = `A codec follows only references that are JSON pointers into its own schema, not "${ref}". Use compile() from schemafor/ajv for this type.`;
    problems.push({ ...error("not-decodable", message), path });
  });
  return problems;
}

function formatsIn(schema: SchemaObject): string[] {
  const names: string[] = [];
  visitDocument(schema, (inner) => void (typeof inner === "object" && inner.format && names.push(inner.format)));
  return names;
}

function distinct(problems: readonly Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [`${problem.path} ${problem.message}`, problem])).values()];
}
