import type { Json } from "../../runtime/core/index.js";
import { closest } from "../../support/index.js";
import {
  CHECK_TAG,
  KEYWORD_TAG,
  tagProblem,
  tagRow,
  TAGS,
  type Doc,
  type Problem,
  type Site,
  type Tag,
} from "../model/index.js";
import { PLAIN_SETTINGS } from "./settings.js";
import { tagNameOf } from "./tag-names.js";
import { VALUE_RULES } from "./tag-values.js";

/** The doc that the keywords of a `With<T, {…}>` amount to. */
export function docOfKeywords(keywords: Readonly<Record<string, Json>>, site: Site): Doc {
  const tags: Tag[] = [];
  const problems: Problem[] = [];
  for (const [written, value] of Object.entries(keywords)) {
    const { name, depth } = tagNameOf(written, PLAIN_SETTINGS);
    const row = name.startsWith(KEYWORD_TAG) || name === CHECK_TAG ? undefined : tagRow(name);
    if (!row || row.role === "key" || name === "with") {
      const match = closest(name, TAGS.keys());
      const hint = row
        ? "Write it as a tag instead."
        : match
          ? `Did you mean "${match}"?`
          : `Extensions begin with "x-".`;
      problems.push(tagProblem("bad-tag-value", `With<…> has no keyword "${written}". ${hint}`, site));
    } else if (VALUE_RULES[row.value].accepts(value)) {
      tags.push({ name, value, depth, site });
    } else {
      const message = `"${written}" in With<…> needs ${VALUE_RULES[row.value].expected}, not ${JSON.stringify(value)}.`;
      problems.push(tagProblem("bad-tag-value", message, site));
    }
  }
  return { tags, problems };
}
