import type { Diagnostic } from "../model/index.js";
import type { Edit } from "./edit.js";

/** Text that changes whenever what schemafor makes of a file does, for the caches of hosts. */
export function fingerprintOf(file: {
  readonly edits: readonly Edit[];
  readonly diagnostics: readonly Diagnostic[];
}): string {
  const codes = file.edits.map((edit) =>
    edit.kind === "append" ? edit.codes.join() : "code" in edit ? edit.code : "",
  );
  return [...codes, ...file.diagnostics.map(({ message }) => message)].join("\n");
}
