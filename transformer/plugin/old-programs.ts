import type * as TypeScript from "typescript";
import { readLoosely } from "../../support/files/index.js";

/** Not in the compiler's declarations. There is no host under `ts.transform`. */
interface EmitContext {
  getEmitHost?(): Pick<TypeScript.Program, "getSourceFile" | "getSourceFiles"> | undefined;
}

const verdicts = new WeakMap<object, { readonly program: TypeScript.Program; readonly edited: string | undefined }>();

/** A file that was edited after `program` was made, if a host that keeps running now emits a newer program. */
export function editedSince(
  program: TypeScript.Program,
  context: TypeScript.TransformationContext,
): string | undefined {
  const emitting = (context as EmitContext).getEmitHost?.();
  const files = emitting?.getSourceFiles();
  if (!emitting || !files || files === program.getSourceFiles()) return undefined;
  if (verdicts.get(files)?.program !== program) {
    // A text may also differ because another loader has changed it on its way.
    const isEdited = ({ fileName, text }: TypeScript.SourceFile): boolean =>
      emitting.getSourceFile(fileName)?.text !== text && readLoosely(fileName) !== text;
    verdicts.set(files, { program, edited: program.getSourceFiles().find(isEdited)?.fileName });
  }
  return verdicts.get(files)!.edited;
}
