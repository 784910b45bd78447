import { readLoosely, showPath } from "../../support/files/index.js";
import { TYPESCRIPT_FILE } from "../candidates/index.js";

const TAG_AFTER_CODE = /[{;][ \t]*\/\*\*(?:(?!\*\/)[^])*?\s@[a-z]/;

/** Comments reach a project from one that it references only through declaration files. Says which ones will not. */
export function lostComments(
  configFile: string,
  referenced: { options: { removeComments?: boolean }; fileNames: readonly string[] },
): string[] {
  if (referenced.options.removeComments) {
    return [
      `${showPath(configFile)} sets removeComments, which strips descriptions and tags from its declaration files. Turn it off there.`,
    ];
  }
  return referenced.fileNames
    .filter((file) => TYPESCRIPT_FILE.test(file))
    .flatMap((file) => {
      const text = readLoosely(file) ?? "";
      const match = TAG_AFTER_CODE.exec(text);
      const place = match && `${showPath(file)}(${text.slice(0, match.index).split("\n").length})`;
      return place
        ? `The compiler leaves the doc comment at ${place} out of the declaration file, tags and all. Begin it on a line of its own.`
        : [];
    });
}
