import { getOwn, isRecord, type JsonSchema, type SchemaObject } from "../../core/index.js";
import { keysOf, typeOf, withArticle } from "../base/index.js";
import { hasForbiddenKey, hasType, literalsOf, possibleBranches, taggingOf, variantsOf } from "./branches.js";
import { blameFor, messageFor, show, type Blame } from "./messages.js";

// Which member of a union a refused value was meant as, and what to say if it was none.

interface Candidate {
  readonly branch: JsonSchema;
  readonly variant: SchemaObject;
}

function candidatesFor(root: SchemaObject, branches: JsonSchema[], value: unknown): Candidate[] {
  return branches.flatMap((branch) =>
    variantsOf(root, branch).flatMap((variant) => (hasType(variant, value) ? { branch, variant } : [])),
  );
}

/** The branches that may have been meant, or else what no branch takes. */
export function meantBranches(root: SchemaObject, branches: JsonSchema[], value: unknown): JsonSchema[] | Blame {
  const candidates = candidatesFor(root, branches, value);
  // A literal is either the value or not meant.
  const open = candidates.filter(({ variant }) => literalsOf(root, variant)?.includes(value) ?? true);
  if (open.length === 0) return blameForKind(root, branches, value, candidates.length > 0);
  const tag = taggingOf(root, branches)?.key;
  const narrowed = isRecord(value) ? byTags(root, open, value, tag) : open;
  if (!Array.isArray(narrowed)) return narrowed;
  const left = [...new Set((isRecord(value) ? byKeys(narrowed, value) : narrowed).map(({ branch }) => branch))];
  const possible = left.length > 1 ? possibleBranches(root, left, value) : left;
  return possible.length > 0 ? possible : left;
}

/** For a value of a type that no branch has, or with `hasType` one that is none of the literals of its type. */
export function blameForKind(root: SchemaObject, branches: JsonSchema[], value: unknown, hasType: boolean): Blame {
  const literals = literalsOf(root, { anyOf: branches });
  if (literals) return blameFor("enum", literals);
  const wanted = kindsOffered(root, branches);
  return hasType
    ? { keyword: "anyOf", message: `must be ${wanted}` }
    : {
        keyword: "type",
        message: `must be ${wanted}, not ${withArticle(typeOf(value))}`,
        params: { types: typesOffered(root, branches) },
      };
}

export function typesOffered(root: SchemaObject, branches: JsonSchema[]): string[] {
  return [...new Set(variantsOf(root, { anyOf: branches }).flatMap(({ type = [] }) => type))];
}

/** As in `a number or "none"`. */
export function kindsOffered(root: SchemaObject, branches: JsonSchema[]): string {
  const kinds = variantsOf(root, { anyOf: branches }).flatMap(
    (variant) => literalsOf(root, variant)?.map(show) ?? [variant.type ?? []].flat().map(withArticle),
  );
  return [...new Set(kinds)].join(" or ");
}

/** Narrows by each key in which the candidates have other literals. `tag` is known to tell all apart. */
function byTags(root: SchemaObject, all: Candidate[], value: SchemaObject, tag?: string): Candidate[] | Blame {
  let candidates = all;
  let blame: Blame | undefined;
  const names = new Set(all.flatMap(({ variant }) => Object.keys(variant.properties ?? {})));
  // A key that the value has says more than one that it lacks.
  const lacks = (key: string): number => Number(getOwn(value, key) === undefined);
  const keys = [...names].sort((a, b) => lacks(a) - lacks(b));
  for (const key of tag === undefined ? keys : [tag, ...keys]) {
    if (blame && lacks(key) > lacks(`${blame.key}`)) break;
    if (candidates.length < 2) return candidates;
    const lists = candidates.map(({ variant }) => literalsOf(root, getOwn(variant.properties ?? {}, key) ?? true));
    if (new Set(lists.map(show)).size < 2) continue;
    const given = getOwn(value, key);
    const hits = candidates.filter(({ variant }, i) =>
      given === undefined ? !(lists[i] && variant.required?.includes(key)) : lists[i]?.includes(given),
    );
    // With two or more that list it, a key is a tag, which rules out those that have other values.
    const isTag = lists.filter(Boolean).length > 1;
    if (hits.length > 0 && (isTag || given !== undefined)) [candidates, blame] = [hits, undefined];
    else if (lists.every(Boolean)) {
      blame ??= { ...blameFor("enum", [...new Set(lists.flat())]), key };
      if (key === tag) break;
    }
  }
  return blame ?? candidates;
}

/** Those that declare the most of the value's keys. */
function byKeys(candidates: Candidate[], value: SchemaObject): Candidate[] {
  const keys = keysOf(value);
  const scores = candidates.map(
    ({ variant }) => keys.filter((key) => isAllowed(getOwn(variant.properties ?? {}, key))).length,
  );
  const best = Math.max(...scores);
  return candidates.filter((_, i) => scores[i] === best);
}

function isAllowed(property: JsonSchema | undefined): boolean {
  return isRecord(property) ? show(property.not) !== "{}" : property === true;
}

/** Those in `meant`, and the nearest of those that the value does not contradict, though it may lack their tag. */
export function choicesFor(
  root: SchemaObject,
  branches: JsonSchema[],
  meant: JsonSchema[],
  value: unknown,
): JsonSchema[] {
  if (!isRecord(value)) return meant;
  const agrees = ({ variant }: Candidate): boolean =>
    !hasForbiddenKey(variant, value) &&
    Object.entries(variant.properties ?? {}).every(([key, property]) => {
      const given = getOwn(value, key);
      return given === undefined || (literalsOf(root, property)?.includes(given) ?? true);
    });
  const near = candidatesFor(root, branches, value).filter(agrees);
  const choices = new Set([...meant, ...byKeys(near, value).map(({ branch }) => branch)]);
  return branches.filter((branch) => choices.has(branch));
}

const MAX_FORMS = 8;
const MAX_KEYS = 4;

/** For a value that several branches may have been meant as. */
export function blameForForm(root: SchemaObject, keyword: string, branches: JsonSchema[]): Blame {
  const shortened = (items: string[], limit: number): string[] =>
    items.length > limit ? [...items.slice(0, limit), "…"] : items;
  const forms = variantsOf(root, { anyOf: branches }).map(({ type, required, properties, format, pattern }) => {
    const keys = required ?? Object.keys(properties ?? {});
    if (keys.length > 0) return `{ ${shortened(keys, MAX_KEYS).join(", ")} }`;
    return format ? `a valid ${format}` : pattern ? `a match of /${pattern}/` : withArticle(`${type ?? "value"}`);
  });
  const choices = [...new Set(forms)];
  const message = messageFor(keyword, undefined, undefined);
  return {
    keyword,
    message: choices.length > 1 ? `${message}: ${shortened(choices, MAX_FORMS).join(" or ")}` : message,
  };
}
