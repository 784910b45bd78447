import type { Program } from "../../transformer/compiler/index.js";
import { createImportGraph } from "../project/index.js";

/** Under `--watch`, which of a project's files a build must look at again. */
export interface Reach {
  /** `changed` is absent if more than the project's own sources may have changed. Without a result, it is all of them. */
  select(program: Program, changed: readonly string[] | undefined): ReadonlySet<string> | undefined;
  /** After a build with no errors. The messages of `noted` are to be repeated. */
  settle(noted: readonly string[]): void;
}

export function createReach(): Reach {
  const graph = createImportGraph();
  /** It grows until a build succeeds, since one error may hide others, or hold the output back. */
  let pending: Set<string> | undefined;
  return {
    select(program, changed) {
      const affected = graph.affectedBy(changed ?? [""], program);
      return (pending = affected && pending && new Set([...pending, ...affected]));
    },
    settle: (noted) => void (pending = new Set(noted)),
  };
}
