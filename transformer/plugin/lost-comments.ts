import { readLoosely, showPath } from "../../support/files/index.js";
import { TYPESCRIPT_FILE } from "../candidates/index.js";
import { readComment } from "../comments/index.js";
import type { TextOf } from "../compiler/index.js";
import { concernsData } from "../model/index.js";

// Comments reach another project only through declaration files.

interface Library {
  readonly options: {
    readonly removeComments?: boolean;
    readonly declaration?: boolean;
    readonly composite?: boolean;
    readonly noEmit?: boolean;
  };
  readonly fileNames: readonly string[];
}

const TAG_AFTER_CODE = /[{;][ \t]*(\/\*\*(?:(?!\*\/)[^])*?\s@[a-z](?:(?!\*\/)[^])*\*\/)/g;
const TAGGED = /(\/\*\*(?:(?!\*\/)[^])*?\s@[a-z](?:(?!\*\/)[^])*\*\/)/g;
const LEADING_COMMENTS = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*/;
const STATEMENT =
  /^(?:\/\*.*?\*\/ *)?(?:(?:declare|abstract|async) +)*(?:import|export|interface|type|class|enum|namespace|function|const|let|var)[ \t*]+[\w${[*]/gm;

/** For a project that derives schemas from this one. Says which comments will not reach it. */
export function lostComments(
  configFile: string,
  library: Library,
  show = showPath,
  textOf: TextOf = readLoosely,
): string[] {
  if (library.options.removeComments) return [stripped(show(configFile))];
  return placesOf(library, TAG_AFTER_CODE, () => true, show, textOf).map(leftOut);
}

/** For a library's own build. It has no use for a warning unless a type that it exports loses a tag of ours. */
export function lostTags(
  configFile: string,
  library: Library,
  show = showPath,
  textOf: TextOf = readLoosely,
): string[] {
  const { declaration, composite, noEmit, removeComments } = library.options;
  if (noEmit || !(declaration || composite)) return [];
  const matters = ({ 1: comment, index, input }: RegExpMatchArray): boolean =>
    readComment(comment!).tags.some(concernsData) && isOfExportedType(input!, index!);
  const places = placesOf(library, removeComments ? TAGGED : TAG_AFTER_CODE, matters, show, textOf);
  return removeComments && places.length > 0 ? [stripped(show(configFile))] : places.map(leftOut);
}

const stripped = (config: string): string =>
  `${config} sets removeComments, which strips descriptions and tags from its declaration files. Turn it off there.`;

const leftOut = (place: string): string =>
  `The compiler leaves the doc comment at ${place} out of the declaration file, tags and all. Begin it on a line of its own.`;

/** The first match that matters in each source. */
function placesOf(
  { fileNames }: Library,
  pattern: RegExp,
  matters: (match: RegExpMatchArray) => boolean,
  show: typeof showPath,
  textOf: TextOf,
): string[] {
  return fileNames
    .filter((file) => TYPESCRIPT_FILE.test(file))
    .flatMap((file) => {
      const text = textOf(file) ?? "";
      const match = [...text.matchAll(pattern)].find(matters);
      return match ? `${show(file)}(${text.slice(0, match.index).split("\n").length})` : [];
    });
}

/** Going by the statement that a comment stands in or before. A type that is not exported may be part of one that is. */
function isOfExportedType(text: string, index: number): boolean {
  const following = text.slice(index).replace(LEADING_COMMENTS, "");
  // A member may start in the first column too, so that alone does not make a statement.
  const isBefore = (index === 0 || text[index - 1] === "\n") && following.search(STATEMENT) === 0;
  const statement = isBefore
    ? following
    : text.slice([...text.slice(0, index + 1).matchAll(STATEMENT)].at(-1)?.index ?? 0).replace(LEADING_COMMENTS, "");
  const [, exported, name] =
    /^(export\s+(?:default\s+)?)?(?:declare\s+|abstract\s+)*(?:interface|type|class|enum|namespace)\s+([\w$]+)/.exec(
      statement,
    ) ?? [];
  return name !== undefined && (exported !== undefined || /^export\s+(?:interface|type|class|\{)/m.test(text));
}
