import { closest, paragraphs } from "../../support/index.js";
import { sourceOf, type Checker, type Node } from "../compiler/index.js";
import { isInstalled, tagLabel, warning, type Doc, type Problem } from "../model/index.js";
import { NO_DOC, readDoc, type Passage } from "./doc.js";
import { findDocComments } from "./find.js";
import { declared, PARAMETER, tagsOnLine, withoutType } from "./jsdoc.js";
import { commentSettings } from "./settings.js";
import { renderText, splitComment, type RawTag } from "./split.js";
import { isKnown } from "./tag-names.js";

/** The tags that tell a model's host what a function does to the world. */
const HINTS = ["readOnly", "destructive", "idempotent", "openWorld"] as const;
export type Hints = Partial<Record<(typeof HINTS)[number], boolean>>;

/** What a comment says of a function that is to be a tool. */
export interface FunctionDoc {
  /** Its description, and of the tags those that a function can have. */
  readonly own: Doc;
  readonly hints: Hints;
  /** By their names as written, such as `query` and `query.limit`. */
  readonly parameters: ReadonlyMap<string, Doc>;
  readonly returns: Doc;
}

const OF_FUNCTIONS = new Set(["ignore", "rename", "title", "description"]);
const RETURNS = /^returns?$/;

const hintNamed = (name: string): keyof Hints | undefined =>
  HINTS.find((hint) => hint.toLowerCase() === name.toLowerCase());

const nearHint = (name: string): string | undefined => closest(name, HINTS, 1);

/** `undefined` if the declaration has no comment. */
export function functionDoc(checker: Checker, node: Node): FunctionDoc | undefined {
  const { file, text } = sourceOf(node);
  const settings = commentSettings(checker);
  const holder = checker.kindName(node.kind) === "VariableDeclaration" ? [node.parent.parent] : [];
  const ranges = [...holder, node]
    .flatMap(({ pos, modifiers = [] }) => [pos, ...modifiers.map(({ end }) => end)])
    .flatMap((from) => findDocComments(text, from))
    .filter(({ trailing }) => !trailing);
  if (ranges.length === 0 || checker.isLibraryFile(file)) return undefined;
  const passages = ranges.map(({ start, end }): Passage => {
    const comment = splitComment(
      text.slice(start, end),
      (name) => isKnown(name, settings) || !!(hintNamed(name) ?? nearHint(name)),
    );
    return { ...comment, site: { file, text, start, end } };
  });

  const parameters = new Map<string, Doc>();
  const hints: Hints = {};
  const remarks: string[] = [];
  const misspelt: Problem[] = [];
  let returns = NO_DOC;
  const rest = passages.map((passage): Passage => {
    const { tags, site } = passage;
    const own: RawTag[] = [];
    for (let at = 0; at < tags.length; at++) {
      const tag = tags[at]!;
      const hint = hintNamed(tag.name);
      if (PARAMETER.test(tag.name) || RETURNS.test(tag.name)) {
        const { name, description } = declared(tag);
        const isResult = RETURNS.test(tag.name);
        const onLine = tagsOnLine(tags, at);
        const end = onLine.findIndex((one) => RETURNS.test(one.name) || hintNamed(one.name));
        const its = onLine.slice(0, end < 0 ? undefined : end);
        const doc = readDoc([{ text: isResult ? withoutType(tag) : description, tags: its, site }], settings);
        if (isResult) returns = doc;
        else parameters.set(name, doc);
        at += its.length;
      } else if (hint) hints[hint] = !/^false\b/.test(tag.text);
      else if (tag.name === "remarks") remarks.push(renderText(tag.text));
      else if (tag.name === "deprecated")
        remarks.push(tag.text ? `Deprecated: ${renderText(tag.text)}` : "Deprecated.");
      else if (nearHint(tag.name))
        misspelt.push(warning("misspelt-tag", `@${tag.name} is no tag. Did you mean @${nearHint(tag.name)}?`, site));
      else if (/^(?:private|protected|internal)$/.test(tag.name)) own.push({ ...tag, name: "ignore", text: "" });
      // A function's example is code.
      else if (tag.name !== "example") own.push(tag);
    }
    return { ...passage, tags: own };
  });

  const { description, tags, problems } = readDoc(rest, settings);
  const misplaced = tags.flatMap((tag): Problem | [] => {
    const message = `${tagLabel(tag)} says nothing of a function, and is ignored. Put it on the line of its @param, or in a comment before that parameter.`;
    return OF_FUNCTIONS.has(tag.name) || tag.name.includes(":") || isInstalled(tag.site)
      ? []
      : warning("misplaced-tag", message, tag.site);
  });
  const own = {
    description: paragraphs(description, ...remarks),
    tags: tags.filter(({ name }) => OF_FUNCTIONS.has(name)),
    problems: [...problems, ...misplaced, ...misspelt],
  };
  return { own, hints, parameters, returns };
}
