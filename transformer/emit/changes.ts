import type { Changes, Checker, SourceFile } from "../compiler/index.js";
import type { Edit } from "./edit.js";
import { composeInlineMap, composeMaps } from "./source-maps.js";
import { createStandIns } from "./stand-ins.js";
import { rewrite, splicesOf } from "./text.js";
import { applyEdits } from "./tree.js";

/** The edits to a whole program, as its compiler takes them. */
export function changesOf(checker: Checker, edits: ReadonlyMap<SourceFile, readonly Edit[]>): Changes {
  return {
    isEmpty: edits.size === 0,
    asTransformer: (ts) => (context) => (file) => {
      const own = edits.get(ts.getOriginalNode(file) as unknown as SourceFile);
      return own ? applyEdits(ts, context, file, own) : file;
    },
    asTexts(hasSourceMaps) {
      const { hide, reveal } = createStandIns(hasSourceMaps);
      const rewrites = new Map(
        [...edits].map(([{ fileName, text }, ofFile]) => [
          fileName,
          rewrite(text, fileName, splicesOf(checker, ofFile.map(hide))),
        ]),
      );
      return {
        texts: new Map([...rewrites].map(([name, { code }]) => [name, code])),
        finish(name, text, source) {
          const map = rewrites.get(source)?.map;
          if (!map) return text;
          return name.endsWith(".map") ? composeMaps(text, map()) : reveal(composeInlineMap(text, map));
        },
      };
    },
  };
}
