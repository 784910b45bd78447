// A discriminator chooses a schema by the value of a tag. Here that choice is written as plain JSON Schema.

import { memberOf } from "../../../runtime/values/index.js";
import { cached, UserError } from "../../../support/index.js";
import { descend, placeOf, type Located, type Resolver } from "../../../typegen/documents/index.js";
import { entriesOf, itemsOf, textOf } from "../base/index.js";
import { partsOf, propertiesOf } from "./parts.js";

export const UNIONS = ["oneOf", "anyOf"];

export interface Discriminators {
  /** The members of a `oneOf` or an `anyOf`, each with the tags that choose it. */
  membersOf(union: Located, keyword: string): unknown[];
  /** References to the schemas that a discriminator may choose in place of this one, where no union lists them. */
  subtypesOf(parent: Located): Located[];
  /** Those subtypes, each with its tags, and then the parent's own values. */
  choicesOf(parent: Located): unknown[];
  /** The tags that stand for each named subtype that a schema is or extends, the nearest first. */
  namesInLineOf(at: Located, tag: string): unknown[][];
}

/** OpenAPI 2 gives only the name. */
export function tagOf({ value }: Located): string | undefined {
  const discriminator = memberOf(value, "discriminator");
  const tag = memberOf(discriminator, "propertyName") ?? discriminator;
  return typeof tag === "string" ? tag : undefined;
}

const isRef = ({ value }: Located): boolean => typeof memberOf(value, "$ref") === "string";
const membersIn = (at: Located): Located[] => UNIONS.flatMap((keyword) => itemsOf(at, keyword));
const withTag = (tag: string, rule: object): object => ({ properties: { [tag]: rule }, required: [tag] });

/** `undefined` if the values are not listed. */
type Listed = unknown[] | undefined;

function commonTo(lists: readonly unknown[]): Listed {
  const [first, ...rest] = lists.filter((list) => Array.isArray(list));
  return first?.filter((value) => rest.every((list) => list.includes(value)));
}

function refTo({ document, pointer }: Located, from: Located): Located {
  return { ...from, value: { $ref: `${document.url}#${pointer.split("/").map(encodeURIComponent).join("/")}` } };
}

export function createDiscriminators(top: Located, resolver: Resolver): Discriminators {
  const named = new Map([...entriesOf(top, "definitions"), ...entriesOf(top, "components", "schemas")]);
  const parts = (at: Located): Located[] => partsOf(resolver, at);
  /** The schema behind any references. */
  const meant = (at: Located): Located => parts(at).find((part) => !isRef(part)) ?? at;

  let heirs: Map<unknown, Located[]> | undefined;
  /** The named schemas that take this one in, and itself if it is named. */
  function heirsOf({ value }: Located): Located[] {
    if (!heirs) {
      heirs = new Map();
      for (const one of named.values()) for (const part of parts(one)) cached(heirs, part.value, () => []).push(one);
    }
    return heirs.get(value) ?? [];
  }

  function targetOf(to: string, owner: Located): Located | undefined {
    try {
      return named.get(to) ?? resolver.resolve(to, owner);
    } catch (thrown) {
      // A stale entry does no harm where a union lists the members.
      if (thrown instanceof UserError) return undefined;
      throw thrown;
    }
  }

  const mappings = new Map<unknown, { value: string; to: string; target: Located | undefined }[]>();
  const mappingOf = (owner: Located) =>
    cached(mappings, owner.value, () =>
      entriesOf(owner, "discriminator", "mapping").map(([value, at]) => {
        const target = targetOf(textOf(at), owner);
        return { value, to: textOf(at), target: target && meant(target) };
      }),
    );

  /** The tags that stand for a schema: those that are mapped to it, or else its name. */
  function namesOf(member: Located, owner: Located, tag: string): unknown[] {
    const schema = meant(member);
    const { pointer, document } = (isRef(member) && parts(member)[1]) || member;
    const name = (pointer || document.url).replace(/^.*\/|\.(?:json|ya?ml)$/g, "");
    const mapped = [owner, ...parts(member)]
      .flatMap((part) => (tagOf(part) === tag ? mappingOf(part) : []))
      .filter(({ to, target }) => to === name || target?.value === schema.value);
    if (mapped.length > 0) return [...new Set(mapped.map(({ value }) => value))];
    return [
      memberOf(schema.value, "x-discriminator-value") ?? memberOf(schema.value, "x-ms-discriminator-value") ?? name,
    ];
  }

  /** What is listed by each member of a union. `outer` holds the unions around it, to which it may lead back. */
  function listedByAll(union: Located, outer: readonly unknown[], list: (member: Located) => Listed): Listed {
    const lists = outer.includes(union.value) ? [] : membersIn(union).map(list);
    return lists.length > 0 && lists.every(Boolean) ? [...new Set(lists.flat())] : undefined;
  }

  function valuesOf(at: Located, outer: readonly unknown[] = []): Listed {
    return commonTo(
      parts(at).flatMap((part) => [
        memberOf(part.value, "const") === undefined ? memberOf(part.value, "enum") : [memberOf(part.value, "const")],
        listedByAll(part, outer, (member) => valuesOf(member, [...outer, part.value])),
      ]),
    );
  }

  /** The tags that a schema's own keywords allow. */
  function listedBy(member: Located, tag: string, outer: readonly unknown[] = []): Listed {
    const schema = meant(member);
    const ofInner = (inner: Located): Listed =>
      listedBy(inner, tag, [...outer, schema.value]) ??
      (tagOf(schema) === tag && isRef(inner) ? namesOf(inner, schema, tag) : undefined);
    return commonTo([
      ...propertiesOf(resolver, member).map(([name, at]) => name === tag && valuesOf(at)),
      listedByAll(schema, outer, ofInner),
    ]);
  }

  /** Members that differ only by their tag overlap as plain schemas, and `oneOf` would then admit nothing. */
  function tagged(members: readonly Located[], owner: Located, tag: string): { schema: unknown; tags: unknown[] }[] {
    const claims = members.map((member) => ({
      member,
      names: isRef(member) ? namesOf(member, owner, tag) : [],
      listed: listedBy(member, tag),
    }));
    return claims.map(({ member, names, listed }) => {
      // A list that is on a shared base has the tags of the other members too.
      const isOnlyHere = (value: unknown): boolean =>
        claims.length > 1 &&
        claims.every((other) => other.member === member || !(other.listed ?? other.names).includes(value));
      const tags = listed?.filter((value) => names.includes(value) || isOnlyHere(value)) ?? names;
      if (tags.length === 0 || tags.length === listed?.length) return { schema: member.value, tags: listed ?? [] };
      return { schema: { allOf: [member.value, withTag(tag, { enum: tags })] }, tags };
    });
  }

  function membersOf(union: Located, keyword: string): unknown[] {
    const members = itemsOf(union, keyword);
    // The discriminator may also be on a parent of all the members.
    const isShared = (part: Located): boolean =>
      members.every(
        (member) => meant(member).value !== part.value && parts(member).some((one) => one.value === part.value),
      );
    const owner = tagOf(union) ? union : members[0] && parts(members[0]).find((part) => tagOf(part) && isShared(part));
    if (!owner) return members.map(({ value }) => value);
    return tagged(members, owner, tagOf(owner)!).map(({ schema }) => schema);
  }

  const subtypes = new Map<unknown, Located[]>();
  function subtypesOf(parent: Located): Located[] {
    if (isRef(parent) || (!tagOf(parent) && memberOf(parent.value, "allOf") === undefined)) return [];
    return cached(subtypes, parent.value, () => {
      if (!parts(parent).some(tagOf) || parts(parent).flatMap(membersIn).some(isRef)) return [];
      const mapped = mappingOf(parent).map(({ value, target }) => {
        if (target) return target;
        const place = placeOf(descend(parent, ["discriminator", "mapping", value]));
        throw new UserError(
          `${place}: error: this schema is not found. Correct it, or add a $ref to it to components.schemas.`,
        );
      });
      const distinct = new Map([...mapped, ...heirsOf(parent)].map((one) => [meant(one).value, one]));
      distinct.delete(parent.value);
      return [...distinct.values()].map((one) => refTo(one, parent));
    });
  }

  function choicesOf(parent: Located): unknown[] {
    const owner = parts(parent).find(tagOf)!;
    const tag = tagOf(owner)!;
    const choices = tagged(subtypesOf(parent), owner, tag);
    const taken = choices.flatMap(({ tags }) => tags);
    const self = heirsOf(parent).find((one) => meant(one).value === parent.value);
    const isRoot = !parts(parent).slice(1).some(tagOf);
    // The tag of a schema that is a subtype itself may come from any union that lists it.
    const own = listedBy(parent, tag) ?? (isRoot ? namesOf(refTo(self ?? parent, parent), owner, tag) : undefined);
    const rest = own?.filter((value) => !taken.includes(value));
    const others = rest?.length === 0 ? [] : [withTag(tag, rest ? { enum: rest } : { not: { enum: taken } })];
    return [...choices.map(({ schema }) => schema), ...others];
  }

  function namesInLineOf(at: Located, tag: string): unknown[][] {
    const line = parts(at);
    // From a union of subtypes on, it is the member that has the tag.
    const end = line.findIndex((part) =>
      membersIn(part).some((member) => isRef(member) && [part, ...parts(member)].some((one) => tagOf(one) === tag)),
    );
    return line.slice(0, end < 0 ? undefined : end).flatMap((part) => {
      const owner = parts(part).slice(1).find(tagOf);
      const self = heirsOf(part).find(({ value }) => value === part.value);
      if (!self || !owner || tagOf(owner) !== tag || isRef(part)) return [];
      return [namesOf(refTo(self, part), owner, tag)];
    });
  }

  return { membersOf, subtypesOf, choicesOf, namesInLineOf };
}
