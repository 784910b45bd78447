import { internationalPatterns, type Compiled } from "../../runtime/codec/index.js";
import { jsonEqual, type Options, type SchemaObject } from "../../runtime/core/index.js";
import { DIFFER_IN_CASE, needsWrapper, WRAPPER_KEY } from "../../runtime/dialects/models/index.js";
import { visitDocument } from "../../runtime/values/index.js";
import { cached } from "../../support/index.js";
import { defaultKey, lower, lowerAll, lowerDocument, type Root, type Source } from "../lower/index.js";
import { error, findTag, isError, type Model, type Problem } from "../model/index.js";
import { definitionsPathOf, makeSchema, type Outcome } from "../schema/index.js";
import { decoderOf } from "./decoder.js";
import type { Direction } from "./direction.js";
import { encoderOf } from "./encoder.js";
import type { CodecProgram } from "./link.js";
import { isCode } from "./memory.js";
import { childrenOf, type Plan } from "./plan.js";
import { planCodec } from "./planner.js";
import { createScript, functionOf, type Script } from "./script.js";
import { validCode } from "./validator.js";
import { variantOf, variantsOfCodec } from "./variants.js";

/** What `codecFor` makes a codec from. It still has to be linked. */
export function compileCodec(source: Source, root: Root, options: Options): Outcome<CodecProgram | undefined> {
  const own = makeSchema(source, root, { ...options, compact: false });
  const plain: Options = { ...options, dialect: undefined, definitionsPath: undefined };
  const documents = (["deserialize", "serialize"] as const).map((contract) => ({
    contract,
    ...lowerDocument(source, root, { ...plain, contract, warnsOfRules: options.dialect !== "kubernetes" }),
  }));
  const base = documents[0]!.result;
  const problems = [
    ...own.problems,
    ...documents.flatMap((one) => [...one.problems, ...uncheckable(one.result, root.label)]),
  ].map(refuseLeak);
  const failed = (): Outcome<undefined> => ({
    value: undefined,
    problems: withoutRepeats(problems),
    usedOverrides: [],
  });
  if (problems.some(isError)) return failed();

  const script = createScript();
  const reading = prepare(source, root, { ...plain, contract: "deserialize" }, script);
  const writing = prepare(source, root, { ...plain, contract: "serialize" }, script, reading.direction);
  problems.push(...reading.problems, ...writing.problems);
  if (problems.some(isError)) return failed();

  const check = ({ direction, plans }: Prepared): string =>
    functionOf(script, validCode(direction.validators, direction.schemaOf(plans[0]!), "_v", "_d"));
  const entries = {
    canRead: check(reading),
    canWrite: check(writing),
    is: functionOf(script, isCode(writing.direction, writing.plans[0]!, "_v", "_d")),
    decode: decoderOf({ ...reading.direction, twinOf: twinsIn(writing) }, reading.plans[0]!),
    encode: encoderOf(writing.direction, writing.plans[0]!),
  };

  const objects = [...reading.plans, ...writing.plans].flatMap(({ shape }) => (shape.kind === "object" ? shape : []));
  const { variants, hides } = variantsOfCodec(source, root, plain, documents, objects);
  variants.own = variantOf(base, own.value, definitionsPathOf(options));
  const model = modelSettings(options, base);
  const settings = {
    version: 2,
    model,
    hides: hides || undefined,
    strips: options.unknownKeys === "strip" || undefined,
    coerces: options.coerce || undefined,
    formatPatterns: formatsToShip(documents.map(({ result }) => result)),
  } as const;
  // The reply is checked against the full schema, so what a model dialect drops is no loss.
  const shown = problems.filter(
    ({ code, message }) => !(model && code === "dialect-changed") || message.includes(DIFFER_IN_CASE),
  );
  return {
    value: { pieces: script.finish(), entries, settings, schemas: { base, variants } },
    problems: withoutRepeats(shown),
    usedOverrides: own.usedOverrides,
  };
}

function refuseLeak(problem: Problem): Problem {
  if (!problem.mayLeak) return problem;
  const message = `A codec for this type might write what is hidden. ${problem.message}`;
  return { ...problem, severity: "error", code: "not-decodable", message };
}

function formatsToShip(schemas: readonly SchemaObject[]): Compiled["formatPatterns"] {
  const used = new Set<string | undefined>();
  for (const schema of schemas) visitDocument(schema, (inner) => void used.add((inner as SchemaObject).format));
  const entries = Object.entries(internationalPatterns()).filter(([name]) => used.has(name));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function modelSettings({ dialect }: Options, base: SchemaObject): Compiled["model"] {
  if (!MODEL_DIALECTS.includes(dialect ?? "")) return undefined;
  const wrapper = needsWrapper(base) ? WRAPPER_KEY : undefined;
  return { wrapper, nulls: dialect === "openai", anyCase: dialect === "anthropic" || undefined };
}

const MODEL_DIALECTS = ["openai", "anthropic", "gemini"];

interface Prepared {
  /** The root's comes first. */
  readonly plans: readonly Plan[];
  readonly direction: Direction;
  readonly problems: readonly Problem[];
}

function twinsIn({ plans, direction }: Prepared): Direction["twinOf"] {
  const byModel = new Map<Model | undefined, Plan[]>();
  for (const plan of plans) cached(byModel, plan.origin?.model, () => []).push(plan);
  return ({ origin }) => {
    const plan = origin && byModel.get(origin.model)?.find((one) => one.origin!.key === origin.key);
    return plan && { direction, plan };
  };
}

/** Plans one direction, and lowers every schema that its code will check. `other`'s validators are shared if they fit. */
function prepare(source: Source, root: Root, options: Options, script: Script, other?: Direction): Prepared {
  const lowered = lowerAll(source, { ...options, inline: false, descriptions: false }, (lowering) => {
    const plans = planCodec(lowering, root.model, { step: root.label, depth: 0 }, options.unknownKeys === "strip");
    const needed = new Set([
      plans[0]!,
      ...plans
        .filter(({ isInspected }) => isInspected)
        .flatMap((plan) => [...(plan.isConstrained || plan.shape.kind === "own" ? [plan] : []), ...childrenOf(plan)]),
    ]);
    // A member of a tagged union that is plain is still told from the others by its fields.
    for (const plan of Array.from(needed))
      if (plan.shape.kind === "object") for (const child of childrenOf(plan)) needed.add(child);
    const schemaOf = ({ shape, model, at }: Plan): SchemaObject =>
      (shape.kind === "object" && shape.lowerLayout?.()) || lower(lowering, model, [], at);
    const schemas = new Map([...needed].map((plan) => [plan, schemaOf(plan)]));
    return { schemas: [...schemas.values()], result: { plans, schemas, lowering } };
  });
  const { plans, schemas, lowering } = lowered.result;
  const own = { $defs: lowered.definitions };
  const direction: Direction = {
    validators: other && jsonEqual(other.validators.root, own) ? other.validators : { script, root: own },
    schemaOf: (one) => schemas.get(one)!,
    defaultOf({ tags, model }) {
      const tag = findTag(tags, "default");
      return tag && lowered.defaults.get(defaultKey(lowering, tag, model));
    },
  };
  return { plans, direction, problems: lowered.problems.filter(isError) };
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

function withoutRepeats(problems: readonly Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [`${problem.path} ${problem.message}`, problem])).values()];
}
