import type * as Native from "typescript7/sync";
import { cached } from "../../../support/index.js";

export type Questions<Result> = Native.APIRequestGenerator<Result>;

/** The answers to one batch arrive as one text, so this bounds the memory that it takes. */
const MAX_BATCH = 1000;

/** Asks about all of `items` in few round trips. */
export function inBatch<Item, Result>(
  api: Native.API,
  items: readonly Item[],
  ask: (item: Item) => Questions<Result>,
): Result[] {
  return inChunks(items, (chunk) => api.batch(...chunk.map(ask)));
}

function inChunks<Item, Result>(items: readonly Item[], askMany: (chunk: Item[]) => readonly Result[]): Result[] {
  const answers: Result[] = [];
  for (let at = 0; at < items.length; at += MAX_BATCH) answers.push(...askMany(items.slice(at, at + MAX_BATCH)));
  return answers;
}

/** A question that is asked once for each key: alone, or for many keys ahead of need. */
export interface Question<Key, Answer> {
  of(key: Key): Answer;
  ofEach(keys: readonly Key[]): Answer[];
}

export function question<Key, Answer>(
  api: Native.API,
  method: { (key: Key): Answer; gen(key: Key): Questions<Answer> },
  askMany = (keys: Key[]): readonly Answer[] => api.batch(...keys.map((key) => method.gen(key))),
): Question<Key, Answer> {
  const answers = new Map<Key, Answer>();
  return {
    of: (key) => cached(answers, key, method),
    ofEach(keys) {
      const unknown = [...new Set(keys)].filter((key) => !answers.has(key));
      inChunks(unknown, askMany).forEach((answer, i) => answers.set(unknown[i]!, answer));
      return keys.map((key) => answers.get(key)!);
    },
  };
}
