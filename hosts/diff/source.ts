import { jsonEqual, type Options } from "../../runtime/core/index.js";
import { UserError } from "../../support/index.js";
import { CODES } from "../../transformer/model/index.js";
import { createGenerator } from "../generate/index.js";
import { standalone, type Standalone } from "./base/index.js";
import type { Reading, Side, Type } from "./side.js";

export interface SourceOptions {
  /** Names or expressions, as `generate` takes them. The default is every type. */
  readonly types?: readonly string[];
  readonly project?: string;
  readonly options?: Options;
}

/** Derives what each type writes and what it reads, unless the options name one contract for both. */
export function readSource(
  label: string,
  path: string,
  { types, project, options }: SourceOptions,
  reading: Reading,
): Side {
  function derive(contract: Options["contract"]): Map<string, Standalone> {
    const generator = createGenerator({ ...options, contract, files: path, types, project, minify: true }, true);
    try {
      const schemas = new Map<string, Standalone>();
      const { lines } = generator.run(({ jobs, schema }) => schemas.set(jobs[0]!.name, standalone(schema, label)));
      // The types behind an export that cannot be resolved would pass as new, or not be seen at all.
      const unresolved = ` warning SF${CODES["unresolved-type"]}: `;
      const errors = lines
        .filter(({ kind, text }) => kind === "error" || text.includes(unresolved))
        .map(({ text }) => text.replace(unresolved, unresolved.replace("warning", "error")));
      if (errors.length > 0) throw new UserError(errors.join("\n"));
      for (const { text } of lines) reading.warn(reading.relabel(text));
      return schemas;
    } finally {
      generator.close();
    }
  }

  const read = derive(options?.contract ?? "deserialize");
  const written = options?.contract ? read : derive("serialize");
  const derived = [...read].map(([name, reads]): [string, Type] => {
    const writes = written.get(name) ?? reads;
    return [name, () => (jsonEqual(reads.schema, writes.schema) ? reads : { reads, writes })];
  });
  return { label, kind: "source", types: new Map(derived) };
}
