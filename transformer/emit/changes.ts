import { sourceOf, type Changes, type Checker, type SourceFile } from "../compiler/index.js";
import type { Edit } from "./edit.js";
import { changeInlineMap, composeMaps } from "./source-maps.js";
import { createStandIns } from "./stand-ins.js";
import { rewrite, splicesOf } from "./text.js";
import { applyEdits } from "./tree.js";

/** The edits to a whole program, as its compiler takes them. */
export function changesOf(checker: Checker, edits: ReadonlyMap<SourceFile, readonly Edit[]>): Changes {
  return {
    asTransformer: (ts) => (context) => (file) => {
      const own = edits.get(ts.getOriginalNode(file) as unknown as SourceFile);
      return own ? applyEdits(ts, context, file, own) : file;
    },
    asTexts() {
      const rewrites = new Map(
        [...edits].map(([file, ofFile]) => {
          const { file: name, text } = sourceOf(file);
          const { hide, revealing } = createStandIns();
          return [name, { ...rewrite(text, name, splicesOf(checker, ofFile.map(hide))), revealing }];
        }),
      );
      return {
        texts: new Map([...rewrites].map(([name, { code }]) => [name, code])),
        finish(source, compiled, compiledMap) {
          const { map, revealing } = rewrites.get(source)!;
          const splices = revealing(compiled);
          const finishMap = (json: string): string => composeMaps(json, map(), { text: compiled, splices });
          const code = changeInlineMap(rewrite(compiled, source, splices).code, finishMap);
          return { code, map: compiledMap && finishMap(compiledMap) };
        },
      };
    },
  };
}
