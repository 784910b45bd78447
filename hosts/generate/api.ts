// The entry point `schemafor/generate`: the command of that name, as a function.

import { textOnDisk, writeFiles } from "../../support/files/index.js";
import { cloneJson, type SchemaObject } from "../../runtime/core/index.js";
import { UserError } from "../../support/index.js";
import { explained } from "../project/index.js";
import { createGenerator, pathPicker } from "./generator.js";
import type { GenerateOptions } from "./options.js";
import type { ReportLine } from "./report.js";

export type { GenerateOptions } from "./options.js";

export interface GenerateResult {
  /** By the type's name. Types that share one file all have that file's document. */
  readonly schemas: Readonly<Record<string, SchemaObject>>;
  /** The absolute paths of the files, whether or not they had to be written. */
  readonly files: readonly string[];
  /** With `check`, those of the files that are missing or differ. */
  readonly outdated: readonly string[];
  /** Empty unless `keepGoing` is set, since an error is otherwise thrown. */
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
  /** A line for each export that is no data. */
  readonly skipped: readonly string[];
}

/** Derives the schemas of some files' types, and writes them if `out` is given. With `check`, it only compares. */
export function generate({ check, ...options }: GenerateOptions & { readonly check?: boolean }): GenerateResult {
  if (check && options.out === undefined) throw new UserError("check compares with files on disk. Name them with out.");
  const generator = createGenerator(options, true);
  try {
    const pathOf = pathPicker(check);
    const files = new Map<string, string>();
    const schemas: [string, SchemaObject][] = [];
    const { lines } = generator.run((output) => {
      const path = pathOf(output);
      if (path !== undefined) files.set(path, output.text);
      const schema = cloneJson(output.schema);
      for (const { name } of output.jobs) schemas.push([name, schema]);
    });
    const linesOf = (wanted: ReportLine["kind"]): string[] =>
      lines.filter(({ kind }) => kind === wanted).map(({ text }) => text);
    const errors = linesOf("error");
    if (errors.length > 0 && !options.keepGoing) throw new UserError(errors.join("\n"));
    if (!check) writeFiles(files);
    return {
      schemas: Object.fromEntries(schemas),
      files: [...files.keys()],
      outdated: check ? [...files].filter(([file, text]) => textOnDisk(file) !== text).map(([file]) => file) : [],
      errors,
      warnings: linesOf("warning"),
      skipped: linesOf("skipped"),
    };
  } catch (failure) {
    throw explained(failure);
  } finally {
    generator.close();
  }
}
