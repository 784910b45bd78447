// Runs the codecs that libraries have compiled in formats 1 and 2. Those have code only to check and to convert, so all
// else follows their schemas. No code of a later format reaches this folder.

import {
  createCodec,
  entryOf,
  schemasOf,
  withSession,
  type Codec,
  type Conversion,
  type Explain,
  type Issue,
  type Parts,
  type Purpose,
  type Schemas,
  type Step,
} from "../base/index.js";
import { forReplies, generally, holds, type General, type ReplySettings } from "../general/index.js";
import { SUPPORT } from "./support.js";

interface Common {
  readonly model?: ReplySettings;
  readonly strips?: boolean;
  readonly coerces?: boolean;
  readonly hides?: boolean;
  link(support: typeof SUPPORT): {
    readonly canRead: Step<boolean>;
    readonly canWrite: Step<boolean>;
    readonly is: Step<boolean>;
    readonly decode?: Step;
    readonly encode?: Step;
  };
}

/** Its variants include the dialect `marked`, which is 2020-12 with marks. */
export type Legacy = Common & (({ readonly version: 1 } & Schemas) | { readonly version: 2; schemas(): Schemas });

export function legacyCodec<T, Wire>(
  compiled: Legacy,
  conversions: readonly Conversion<unknown, unknown>[] | undefined,
): Codec<T, Wire> {
  const { model, strips, coerces, hides } = compiled;
  const { canRead, canWrite, is, decode, encode } = compiled.link(SUPPORT);
  const schemas = compiled.version === 1 ? () => compiled : compiled.schemas;
  const schemaNamed = schemasOf(schemas);
  const rootFor = (purpose: Purpose) => schemaNamed(`${purpose} marked`, `${purpose} draft-2020-12`);
  const known = new Map<Purpose, General & { isValid: Step<boolean> }>();
  const generalFor = (purpose: Purpose) =>
    entryOf(known, purpose, () => {
      const root = rootFor(purpose);
      const general = generally(
        root,
        root,
        purpose === "deserialize" && coerces && !model ? "query" : undefined,
        hides,
      );
      return { ...general, isValid: (value) => holds(root, root, value) };
    });

  const inOwnSession = <Second, Result>(run: (value: unknown, second: Second) => Result) =>
    withSession(run, conversions);
  const finishing = (purpose: Purpose, isStripped: boolean | undefined, isValid?: Step<boolean>): Step =>
    inOwnSession((given) => {
      const writes = purpose !== "deserialize";
      const value =
        isStripped || writes || coerces || hides ? generalFor(purpose).shape(given, 0, isStripped, writes) : given;
      return (isValid ?? generalFor(purpose).isValid)(value, 0) ? value : undefined;
    });
  const explaining = (purpose: Purpose): Explain =>
    inOwnSession((value, report) => {
      const halt = report.halts?.[0];
      if (halt && compiled.version === 1) halt.path.push(...searchFor(halt.value, value));
      generalFor(purpose).explain(value, report);
    });

  const parts: Parts = {
    read: finishing("deserialize", strips, canRead),
    decode: decode && inOwnSession(decode),
    explainInput: explaining("deserialize"),
    strips,
    is: inOwnSession(is),
    encode: encode && inOwnSession(encode),
    write: finishing("serialize", strips, canWrite),
    writeStripped: finishing("serialize", true, canWrite),
    explainOutput: explaining("serialize"),
    writeDeclared: finishing("declared", strips),
    explainDeclared: explaining("declared"),
    schemas,
  };
  return createCodec(model ? forReplies(parts, { ...model, coerces }, () => rootFor("deserialize")) : parts);
}

/** Code of format 1 keeps no path, so the value is looked for. */
function searchFor(wanted: unknown, root: unknown): Issue["path"] {
  const paths = new Map<unknown, Issue["path"]>([[root, []]]);
  for (const [value, path] of paths) {
    if (!value || typeof value !== "object" || paths.has(wanted)) continue;
    for (const [key, item] of Object.entries(value))
      if (!paths.has(item)) paths.set(item, [...path, Array.isArray(value) ? +key : key]);
  }
  return paths.get(wanted) ?? [];
}
