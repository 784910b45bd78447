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

function link<Answer>(methodOf: (type: never) => { (): Answer; gen(): Questions<Answer> }): Link<Answer> {
  const answers = new Map<Native.Type, Answer>();
  return {
    of: (type) => cached(answers, type, () => methodOf(type as never)()),
    *ask(type) {
      if (!answers.has(type)) answers.set(type, yield* methodOf(type as never).gen());
      return answers.get(type) as Answer;
    },
  };
}

/** For one program. */
export function createLinks(): Links {
  return {
    symbol: link((type: Native.Type) => type.getSymbol),
    alias: link((type: Native.Type) => type.getAliasSymbol),
    parts: link((type: Native.UnionType) => type.getTypes),
    target: link((type: Native.TypeReference) => type.getTarget),
    keys: link((type: Native.MappedType) => type.getConstraintType),
    reduced: link((type: Native.Type) => type.getReducedType),
    properties: link((type: Native.Type) => type.getProperties),
    indexes: link((type: Native.Type) => type.getIndexInfos),
    calls: link((type: Native.Type) => type.getCallSignatures),
    constructors: link((type: Native.Type) => type.getConstructSignatures),
  };
}
