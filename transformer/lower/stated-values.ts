import { cloneJson, type Json, type JsonType } from "../../runtime/core/index.js";
import {
  isInstalled,
  warning,
  type Candidate,
  type LiteralModel,
  type Model,
  type Problem,
  type Tag,
} from "../model/index.js";
import type { Lowering } from "./lowering.js";
import { jsonTypes, leavesOf } from "./resolve.js";

/** What a `@default`, `@example` or `@const` means for its type. */
export interface Stated {
  /** Likeliest first: `8` is a number for a number, and text for a string. */
  readonly values: readonly Json[];
  readonly candidate?: Candidate;
  /** Whether it was surely meant as a value, so that it is a mistake if it breaks the schema. */
  readonly isMeant: boolean;
}

/** Words that people write for the lack of a value. */
const PLACEHOLDER =
  /^(?:none|nothing|n\/a|empty|unset|unlimited|auto|automatic|now|random|varies|disabled|inherited)\.?$/i;

/** `undefined` if the tag's text is code or prose. */
export function statedBy(lowering: Lowering, tag: Tag, model: Model): Stated | undefined {
  if (!tag.prose) return { values: readings(lowering, tag, model), isMeant: true };
  const types = jsonTypes(lowering, model);
  const leaves = leavesOf(lowering, model).map((leaf) => leaf.model);
  const isInType = ({ text }: Candidate): boolean =>
    leaves.some((leaf) => leaf.kind === "literal" && (String(leaf.value) === text || namesMember(text, leaf)));
  const takesText = leaves.some((leaf) => leaf.kind !== "literal" && jsonTypes(lowering, leaf).has("string"));
  const takesRegExp = leaves.some((leaf) => leaf.kind === "builtin" && leaf.name === "RegExp");
  const isPublished = tag.name === "default" && isInstalled(tag.site);

  const holds = (candidate: Candidate): boolean => {
    const { kind, value, text, isGuess } = candidate;
    if (kind === "code" || (isGuess && isPublished)) return false;
    if (kind === "json") return types.has(typeOf(value)) || (value !== null && !isGuess);
    if (namesConstant(text, tag.site.text) || (takesRegExp && /^\/.+\/[a-z]*$/.test(text))) return false;
    // What is in brackets and no JSON is an expression, unless only a string can be meant.
    if (/^[[{][^]*[\]}]$/.test(text) && (types.has("object") || types.has("array"))) return false;
    return kind === "word" ? types.has("string") : takesText && !isPublished;
  };
  const { candidates } = tag.prose;
  const candidate =
    candidates.find((one) => one.kind !== "json" && isInType(one)) ??
    candidates.find((one) => holds(one) || isInType(one));
  if (!candidate) return undefined;
  const isOnlyText =
    leaves.every(({ kind }) => kind !== "builtin") && [...types].every((type) => type === "string" || type === "null");
  const isMeant =
    candidate.kind === "json" || (candidate.kind === "word" && isOnlyText && !PLACEHOLDER.test(candidate.text));
  const isBigInt =
    /^-?\d+n$/.test(candidate.text) && leaves.some((leaf) => leaf.kind === "builtin" && leaf.name === "bigint");
  return {
    values: isBigInt ? [candidate.text.slice(0, -1)] : readings(lowering, candidate, model),
    candidate: isInType(candidate) ? { ...candidate, kind: "json", isGuess: false } : candidate,
    isMeant: isMeant && !candidate.isGuess,
  };
}

/** `DEFAULT_HOST`, where the file declares or imports it. */
function namesConstant(text: string, source: string): boolean {
  return (
    /^[A-Z][A-Z\d]*(?:_[A-Z\d]+)+$/.test(text) &&
    new RegExp(`\\b(?:const\\s+|import\\s*\\{[^}]*\\b)${text}\\b`).test(source)
  );
}

function namesMember(text: string, { member }: LiteralModel): boolean {
  return member !== undefined && text.split(".").at(-1) === member;
}

function readings(lowering: Lowering, { value, text }: Pick<Tag, "value" | "text">, model: Model): Json[] {
  if (text === undefined) return [cloneJson(value)];
  const member = leavesOf(lowering, model).find(
    ({ model: leaf }) => leaf.kind === "literal" && namesMember(text, leaf),
  )?.model;
  const types = jsonTypes(lowering, model);
  const all = [value, text, ...(member?.kind === "literal" ? [member.value] : [])];
  const fitting = all.filter((reading) => types.has(typeOf(reading)));
  return cloneJson(
    fitting.length > 0 ? [...new Set(text.includes(".") && member ? fitting.reverse() : fitting)] : [value],
  );
}

export function typeOf(value: Json): JsonType {
  return value === null ? "null" : Array.isArray(value) ? "array" : (typeof value as JsonType);
}

/** What an author should hear about a `@default` in their own sources, if anything. */
export function doubtAbout(tag: Tag, stated: Stated | undefined): Problem | undefined {
  if (!tag.prose || isInstalled(tag.site)) return undefined;
  const written = `@default ${tag.prose.text.split("\n")[0]!.slice(0, 80)}`;
  if (!stated) {
    // A value may suit only some of the types that a comment is passed on to.
    if (tag.inherited && !tag.isOnOwnType && tag.prose.candidates.some(({ kind }) => kind !== "code")) return undefined;
    const message = `${written} is no JSON value of this type, so there is no default. Write a value, or move the text to the description.`;
    return warning("not-a-value", message, tag.site);
  }
  const { kind, isGuess } = stated.candidate!;
  if (kind !== "words" && !isGuess) return undefined;
  const wayOut =
    kind === "json"
      ? "Put the remark in parentheses."
      : "Quote it if that is meant, or else move it to the description.";
  return warning(
    "not-a-value",
    `${written} makes ${JSON.stringify(stated.values[0]).slice(0, 80)} the default. ${wayOut}`,
    tag.site,
  );
}
