/** Joins the texts that are not empty; `undefined` if there are none. */
export function paragraphs(...texts: readonly (string | undefined)[]): string | undefined {
  return texts.filter(Boolean).join("\n\n") || undefined;
}
