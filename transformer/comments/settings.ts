import type { Options } from "../../runtime/core/index.js";
import { memoIn } from "../../support/index.js";
import type { Checker } from "../compiler/index.js";

/** The options that change what a comment says. */
export interface CommentSettings {
  readonly tags?: Options["tags"];
  readonly forEditor?: true;
  /** For each of a codec's checks, the declaration that it counts as a tag of, if any. */
  readonly checked?: readonly ({ readonly file: string; readonly pos: number } | null)[];
}

export const PLAIN_SETTINGS: CommentSettings = {};

const settings = new WeakMap<Checker, CommentSettings>();

export function commentSettings(checker: Checker): CommentSettings {
  return settings.get(checker) ?? PLAIN_SETTINGS;
}

/** All that is read is kept by checker, so other settings get a checker of their own, which gives the same answers. So does another `purpose`. */
export function checkerFor<Own extends Checker>(
  checker: Own,
  { tags, descriptions }: Options,
  purpose?: string,
  checked?: CommentSettings["checked"],
): Own {
  const key = JSON.stringify({ tags, forEditor: descriptions === "editor" || undefined, purpose, checked });
  return key === "{}" ? checker : (copyOf(checker, key) as Own);
}

const copyOf = memoIn((checker: Checker, key: string): Checker => {
  const copy = { ...checker };
  settings.set(copy, JSON.parse(key) as CommentSettings);
  return copy;
});
