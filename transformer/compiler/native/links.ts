import type * as Native from "typescript7/sync";
import { cached } from "../../../support/index.js";
import type { Questions } from "./batch.js";

/** Something that a type leads to. It is asked for once, alone or in a batch. */
export interface Link<Answer> {
  of(type: Native.Type): Answer;
  ask(type: Native.Type): Questions<Answer>;
}

export interface Links {
  readonly symbol: Link<Native.Symbol | undefined>;
  readonly alias: Link<Native.Symbol | undefined>;
  /** Of a union, intersection or template. */
  readonly parts: Link<readonly Native.Type[]>;
  /** Of a reference or string mapping. */
  readonly target: Link<Native.Type>;
  /** Of a mapped type. */
  readonly keys: Link<Native.Type>;
  readonly reduced: Link<Native.Type>;
  readonly properties: Link<readonly Native.Symbol[]>;
  readonly indexes: Link<readonly Native.IndexInfo[]>;
  readonly calls: Link<readonly Native.Signature[]>;
  readonly constructors: Link<readonly Native.Signature[]>;
}

interface Method<Answer> {
  (...args: unknown[]): Answer;
  gen(...args: unknown[]): Questions<Answer>;
}

/** A type's private fields. They hold the ids of what it leads to, and the registry that turns ids into objects. */
type Inside = Readonly<Record<string, unknown>> & { readonly objectRegistry?: Readonly<Record<string, unknown>> };

/**
 * The API makes two closures and a generator's prototype for each method of each type, and they only call its registry.
 * In a version whose registry `isKnown`, that is called directly.
 */
export function linksOf({ SignatureKind }: typeof Native, isKnown: boolean): Links {
  /** `field` is the one that holds the answer's id, which spares the question if the registry has that object. */
  function link<Answer>(method: string, direct: string, given: readonly unknown[], field?: string): Link<Answer> {
    const answers = new Map<Native.Type, Answer>();
    let isDirect: boolean | undefined;
    function callOf(type: Inside): [Method<Answer>, unknown[]] {
      isDirect ??= isKnown && type.objectRegistry?.[direct] !== undefined && (field === undefined || field in type);
      if (!isDirect) return [type[method] as Method<Answer>, []];
      return [type.objectRegistry![direct] as Method<Answer>, field ? [type, given[0], type[field]] : [type, ...given]];
    }
    function askAlone(type: Native.Type): Answer {
      const [call, args] = callOf(type as never);
      return call(...args);
    }
    return {
      of: (type) => cached(answers, type, askAlone),
      *ask(type) {
        if (answers.has(type)) return answers.get(type) as Answer;
        const [call, args] = callOf(type as never);
        const answer = yield* call.gen(...args);
        answers.set(type, answer);
        return answer;
      },
    };
  }

  return {
    symbol: link("getSymbol", "fetchSymbol", ["getSymbolOfType"], "symbol"),
    alias: link("getAliasSymbol", "fetchSymbol", ["getAliasSymbolOfType"], "aliasSymbol"),
    parts: link("getTypes", "fetchTypes", ["getTypesOfType"]),
    target: link("getTarget", "fetchType", ["getTargetOfType"], "target"),
    keys: link("getConstraintType", "fetchType", ["getConstraintTypeOfMappedType"], "constraintType"),
    reduced: link("getReducedType", "fetchType", ["getReducedType", false]),
    properties: link("getProperties", "fetchPropertiesOfType", []),
    indexes: link("getIndexInfos", "fetchIndexInfosOfType", []),
    calls: link("getCallSignatures", "fetchSignaturesOfType", [SignatureKind.Call]),
    constructors: link("getConstructSignatures", "fetchSignaturesOfType", [SignatureKind.Construct]),
  };
}
