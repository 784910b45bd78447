import { isRecord, type JsonSchema } from "../../runtime/core/index.js";
import {
  draftOfUri,
  formatPointer,
  ignoresRefSiblings,
  isSchema,
  memberOf,
  parsePointer,
  walkSubschemas,
  type Draft,
} from "../../runtime/values/index.js";
import { UserError } from "../../support/index.js";
import type { Document } from "./document.js";

/** A value in a document, with what is needed to read it as a schema. */
export interface Located {
  readonly value: unknown;
  readonly document: Document;
  /** Which of the document's values it is in. */
  readonly top: unknown;
  readonly pointer: string;
  /** What references in it are relative to, before its own `$id` counts. */
  readonly base: string;
  readonly draft: Draft;
}

export interface Resolver {
  /** `undefined` for a document that is not to be fetched. Throws for a reference that leads nowhere. */
  resolve(ref: string, from: Located): Located | undefined;
  /** Whether several schemas have this dynamic anchor, so that a reference to it depends on the way there. */
  isContested(anchor: string): boolean;
}

export function placeOf({ document, top, pointer }: Pick<Located, "document" | "top" | "pointer">): string {
  const { label, values } = document;
  return `${label}${values.length > 1 ? ` (document ${values.indexOf(top) + 1})` : ""}#${pointer}`;
}

export function topOf(document: Document, value: unknown, fallback: Draft): Located {
  const version = memberOf(value, "openapi") ?? memberOf(value, "swagger");
  const declared = memberOf(value, "$schema");
  const draft =
    version !== undefined
      ? /^(?:2|3(?:\.0|$))/.test(String(version))
        ? "openapi"
        : "unstated"
      : typeof declared === "string"
        ? (draftOfUri(declared) ?? fallback)
        : fallback;
  return { value, document, top: value, pointer: "", base: document.url, draft };
}

function idOf({ value, draft }: Located): string | undefined {
  const id = memberOf(value, draft === "draft-04" ? "id" : "$id");
  return typeof id === "string" && !(ignoresRefSiblings(draft) && memberOf(value, "$ref") !== undefined)
    ? id
    : undefined;
}

function joinUrl(ref: string, base: string): string | undefined {
  if (ref === "" || ref.startsWith("#")) return base;
  return URL.canParse(ref, base) ? new URL(ref, base).href.replace(/#.*/, "") : undefined;
}

function baseInside(located: Located): string {
  return joinUrl(idOf(located) ?? "", located.base) ?? located.base;
}

export function descend(located: Located, tokens: readonly string[]): Located {
  return tokens.reduce<Located>(
    (outer, token) => ({
      ...outer,
      value: memberOf(outer.value, token),
      pointer: outer.pointer + formatPointer([token]),
      base: baseInside(outer),
    }),
    located,
  );
}

export function createResolver(documents: ReadonlyMap<string, Document | UserError>, fallback: Draft): Resolver {
  const byUri = new Map<string, Located>();
  const dynamicAnchors = new Map<string, number>();
  const register = (uri: string, located: Located): void => void (byUri.has(uri) || byUri.set(uri, located));

  for (const [url, document] of documents) {
    if (document instanceof UserError) continue;
    for (const top of document.values.map((value) => topOf(document, value, fallback))) {
      register(url, top);
      if (!isSchema(top.value)) continue;
      walkSubschemas(top.value, {
        enter(schema: JsonSchema, { pointer }) {
          if (
            !isRecord(schema) ||
            (schema.$id ?? schema.id ?? schema.$anchor ?? schema.$dynamicAnchor ?? schema.$recursiveAnchor) ===
              undefined
          )
            return;
          const located = descend(top, parsePointer(pointer));
          const base = baseInside(located);
          const id = idOf(located);
          if (id !== undefined && !id.startsWith("#")) register(base, located);
          for (const anchor of [id?.split("#")[1], schema.$anchor, schema.$dynamicAnchor])
            if (anchor) register(`${base}#${anchor}`, located);
          const dynamic = schema.$recursiveAnchor === true ? "" : (schema.$dynamicAnchor as string | undefined);
          if (dynamic !== undefined) dynamicAnchors.set(dynamic, (dynamicAnchors.get(dynamic) ?? 0) + 1);
        },
      });
    }
  }

  return {
    isContested: (anchor) => (dynamicAnchors.get(anchor) ?? 0) > 1,
    resolve(ref, from) {
      const dangling = (cause: string): UserError =>
        new UserError(`${placeOf(from)}: error: the $ref "${ref}" leads nowhere: ${cause}`);
      const base = baseInside(from);
      // A file's `$id` is often a URL at which it is not, and its neighbours are still meant.
      const [byId, byPlace] = [joinUrl(ref, base), joinUrl(ref, from.document.url)];
      const isOwnTop = byId === from.document.url;
      const resource = isOwnTop
        ? topOf(from.document, from.top, from.draft)
        : (byUri.get(byId ?? "") ?? byUri.get(byPlace ?? ""));
      const failure = documents.get(byPlace ?? "");
      if (!resource && failure instanceof UserError) throw dangling(failure.message);
      if (!resource) return undefined;

      let target: Located | undefined;
      try {
        const fragment = ref.includes("#") ? ref.slice(ref.indexOf("#")) : "#";
        target = /^#(?:\/|%2f|$)/i.test(fragment)
          ? descend(resource, parsePointer(fragment))
          : byUri.get(baseInside(resource) + fragment);
      } catch {
        throw dangling("it is no valid JSON pointer. Correct it.");
      }
      if (!target || !isSchema(target.value))
        throw dangling(`${resource.document.label} has no schema there. Correct the reference.`);
      // A file of fragments has no version of its own.
      return target.draft === "unstated" && target.top !== from.top ? { ...target, draft: from.draft } : target;
    },
  };
}
