import type { Purpose } from "../../runtime/codec/base/index.js";
import { tidiesAnything, type Coercion, type ReplySettings } from "../../runtime/codec/general/index.js";
import type { Options, SchemaObject } from "../../runtime/core/index.js";
import { DIFFER_IN_CASE, needsWrapper, WRAPPER_KEY } from "../../runtime/dialects/models/index.js";
import { visitDocument } from "../../runtime/values/index.js";
import { lowerDocument, type LoweringOptions, type Root, type Source } from "../lower/index.js";
import { error, isError, warning, type Problem, type Site } from "../model/index.js";
import { definitionsPathOf, makeSchema, type Outcome } from "../schema/index.js";
import { assemble, assembleEncoder } from "./assemble.js";
import { discriminatedVariants } from "./discriminated.js";
import type { CodecProgram } from "./link.js";
import type { Plan } from "./plan.js";
import { FOR_CODE, prepare, type Prepared } from "./prepare.js";
import { createScript } from "./script.js";
import { variantOf, variantsOfCodec } from "./variants.js";

/** What a call asks for, besides its constant options. */
export interface Wishes {
  readonly onlyReads: boolean;
  readonly checks?: readonly { readonly site: Site; readonly isInCall: boolean }[];
  readonly hasMessages?: boolean;
}

export interface Compiled extends Outcome<CodecProgram | undefined> {
  /** In the dialect that the options ask for. */
  readonly schema: SchemaObject;
}

/** What `codecFor` or `decoderFor` makes its result from. It still has to be linked. */
export function compileCodec(
  source: Source,
  root: Root,
  given: Options,
  { onlyReads, checks = [], hasMessages }: Wishes,
): Compiled {
  const options: Options & LoweringOptions = { ...given, isOfCodec: true };
  const own = makeSchema(source, root, { ...options, compact: false });
  const plain = withoutLayout(options);
  const documents = new Map<Purpose, SchemaObject>();
  const problems = [...own.problems];
  for (const contract of ["deserialize", "serialize"] as const) {
    const lowered = lowerDocument(source, root, { ...plain, contract, warnsOfRules: options.dialect !== "kubernetes" });
    documents.set(contract, lowered.result);
    problems.push(...lowered.problems, ...uncheckable(lowered.result, root.label));
  }
  const failed = (): Compiled => ({
    value: undefined,
    schema: own.value,
    problems: withoutRepeats(problems.map(refuseLeak)),
    usedOverrides: [],
  });
  if (problems.map(refuseLeak).some(isError)) return failed();

  const script = createScript();
  const setting = { script, hasParams: hasMessages, audits: checks.length > 0 || options.coerce === "env" };
  const reading = prepare(source, root, { ...plain, contract: "deserialize" }, setting);
  const writing = prepare(source, root, { ...plain, contract: "serialize" }, setting, reading.direction);
  problems.push(...reading.problems, ...writing.problems, ...idleChecks(checks, writing.plans, root.label));
  if (problems.some(isError)) return failed();

  const asDeclared = { ...plain, contract: "serialize", keysAsDeclared: true } as const;
  const isRearranged = !onlyReads && [...reading.plans, ...writing.plans].some(movesKeys);
  if (isRearranged) documents.set("declared", lowerDocument(source, root, asDeclared).result);
  const declared = isRearranged ? lowerDocument(source, root, { ...asDeclared, ...FOR_CODE }).result : undefined;

  const base = documents.get("deserialize")!;
  const model = replySettings(options, base);
  const coercion = coercionOf(model ? undefined : options.coerce, reading);
  const code = assemble({
    reading,
    writing,
    declared,
    onlyReads,
    model,
    strips: options.unknownKeys === "strip",
    coercion,
  });
  const marked = () => lowerDocument(source, root, { ...plain, contract: "deserialize", marks: true }).result;
  const schemas = onlyReads
    ? undefined
    : {
        base,
        variants: {
          ...variantsOfCodec(documents, root.label),
          ...discriminatedVariants(source, root, plain, documents),
          ...((tidies(reading) || reading.plans.some(hasTail)) && { marked: variantOf(base, marked(), "/$defs") }),
          own: variantOf(base, own.value, definitionsPathOf(options)),
        },
      };
  // The reply is checked against the full schema, so what a model dialect drops is no loss.
  const shown = problems.filter(
    ({ code, message }) => !(model && code === "dialect-changed") || message.includes(DIFFER_IN_CASE),
  );
  return {
    value: { pieces: script.finish(), code, schemas },
    schema: own.value,
    problems: withoutRepeats(shown),
    usedOverrides: own.usedOverrides,
  };
}

/** The writing half of a codec, which also serves a type that cannot be read back. Its caller calls each `toJSON()`. */
export function compileEncoder(source: Source, root: Root, given: Options): Compiled {
  const options: Options & LoweringOptions = { ...given, contract: "serialize", isOfCodec: true };
  const own = makeSchema(source, root, { ...options, compact: false });
  const problems = [...own.problems, ...uncheckable(own.value, root.label)].map(refuseLeak);
  const script = createScript();
  const writing = problems.some(isError)
    ? undefined
    : prepare(source, root, { ...withoutLayout(options), isAfterToJson: true }, { script, audits: false });
  problems.push(...(writing?.problems ?? []));
  const code = writing && !problems.some(isError) ? assembleEncoder(writing) : undefined;
  return {
    ...own,
    value: code === undefined ? code : { pieces: script.finish(), code },
    schema: own.value,
    problems: withoutRepeats(problems),
  };
}

/** Code is made from a plain 2020-12 schema. */
function withoutLayout(options: Options): Options {
  return { ...options, dialect: undefined, definitionsPath: undefined, topRef: undefined, expose: undefined };
}

/** A model's reply is coerced while it is reshaped, so its codec has no `coerce` here. */
function coercionOf(coerce: Options["coerce"], reading: Prepared): Coercion | undefined {
  if (coerce) return coerce === true ? "query" : coerce;
  return tidies(reading) ? "none" : undefined;
}

function tidies({ direction, plans }: Prepared): boolean {
  return tidiesAnything({ ...direction.validators.root, ...direction.schemaOf(plans[0]!) });
}

function idleChecks(checks: NonNullable<Wishes["checks"]>, plans: readonly Plan[], path: string): Problem[] {
  const used = new Set(plans.flatMap((plan) => plan.checks));
  return checks.flatMap(({ site, isInCall }, i) => {
    const message = `Check ${i + 1} is for a type that does not occur here, so it never runs. Write the type by that name, or remove the check.`;
    return isInCall && !used.has(i) ? { ...warning("bad-option", message, site), path } : [];
  });
}

function hasTail({ shape }: Plan): boolean {
  return shape.kind === "list" && shape.trailing.length > 0;
}

function movesKeys({ shape }: Plan): boolean {
  if (shape.kind !== "object") return false;
  return (
    shape.flattened.length + shape.skipped.length > 0 || shape.fields.some(({ key, property }) => key !== property.name)
  );
}

function refuseLeak(problem: Problem): Problem {
  if (!problem.mayLeak) return problem;
  const message = `A codec for this type might write what is hidden. ${problem.message}`;
  return { ...problem, severity: "error", code: "not-decodable", message };
}

function replySettings({ dialect, coerce }: Options, base: SchemaObject): ReplySettings | undefined {
  if (!MODEL_DIALECTS.includes(dialect ?? "")) return undefined;
  const wrapper = needsWrapper(base) ? WRAPPER_KEY : undefined;
  return {
    wrapper,
    nulls: dialect === "openai",
    anyCase: dialect === "anthropic" || undefined,
    coerces: !!coerce || undefined,
  };
}

const MODEL_DIALECTS = ["openai", "anthropic", "gemini"];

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
