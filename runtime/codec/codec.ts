import { isRecord, type SchemaObject } from "../core/index.js";
import type { Compiled } from "./compiled.js";
import type { Conversion } from "./conversion.js";
import { defineFormats } from "./formats.js";
import { messageAt } from "./guide.js";
import { issuesOf } from "./interpret.js";
import { CodecError, Fault, type Issue } from "./issue.js";
import { coerced, inAnyCase, reshape } from "./reshape.js";
import { schemasOf, type Purpose } from "./schemas.js";
import { inSession } from "./session.js";
import { sift } from "./sift.js";
import { standardViews } from "./standard.js";
import { SUPPORT } from "./support.js";
import type { Codec, Result } from "./types.js";

/** What an integration may ask of any codec, whatever its options were. */
export interface Manner {
  readonly strips?: boolean;
  readonly coerces?: boolean;
}

/** A key that every copy of this package agrees on. */
const REMAKE = "~schemafor.remake";

export function isCodec(value: unknown): value is Codec<unknown> {
  return isRecord(value) && REMAKE in value;
}

/** The same codec in another manner. */
export function remade<T>(codec: Codec<T>, manner: Manner): Codec<T> {
  return (codec as unknown as Record<string, (manner: Manner) => Codec<T>>)[REMAKE]!(manner);
}

export function createCodec<T, Wire>(
  compiled: Compiled,
  conversions: readonly Conversion<unknown, unknown>[],
): Codec<T, Wire> {
  const { model, strips, coerces, hides } = compiled;
  defineFormats(compiled.formatPatterns);
  const { canRead, canWrite, is, decode: read, encode: write } = compiled.link(SUPPORT);
  const schemas = schemasOf(compiled);
  const wrapper = model?.wrapper;
  const mend = coerces ? coerced : model?.anyCase ? inAnyCase : undefined;
  const needsMending = mend !== undefined || model?.nulls;
  let ownSchema: SchemaObject | undefined;

  /** Throws again whatever is not about the value, such as the error of a getter. */
  function issuesFor(purpose: Purpose, json: unknown, thrown?: unknown): Issue[] {
    const { root, guides } = schemas.marked(purpose);
    const ofFault = (fault: unknown): Issue[] => {
      if (!(fault instanceof Fault)) throw fault;
      const path = compiled.version === 1 && fault.keyword !== "depth" ? searchFor(fault.value, json) : fault.path;
      return [{ path, message: fault.message, keyword: fault.keyword }];
    };
    try {
      const issues = thrown === undefined ? issuesOf(root, json) : ofFault(thrown);
      return issues.map((issue) => ({
        ...issue,
        path:
          wrapper === undefined || purpose === "serialize" || issue.keyword === "depth"
            ? issue.path
            : [wrapper, ...issue.path],
        message: (issue.keyword !== "depth" && messageAt(guides, json, issue.path)) || issue.message,
      }));
    } catch (fault) {
      return ofFault(fault);
    }
  }

  function readValue(json: unknown): Result<T> {
    try {
      if (wrapper !== undefined) json = isRecord(json) ? json[wrapper] : undefined;
      if (needsMending) json = reshape(schemas.marked("deserialize").root, json, { mend, dropsNulls: model?.nulls });
      if (strips) json = sift(schemas.marked("deserialize").guides, json, { strips });
      if (!canRead(json, 0)) return { issues: issuesFor("deserialize", json) };
      if (hides && !strips) json = sift(schemas.marked("deserialize").guides, json, {});
      return { value: (read ? read(json, 0) : json) as T };
    } catch (thrown) {
      return { issues: issuesFor("deserialize", json, thrown) };
    }
  }

  const writer = (copies: boolean) =>
    function writeValue(json: unknown): unknown {
      let issues: Issue[];
      try {
        json = sift(schemas.marked("serialize").guides, write ? write(json, 0) : json, { strips, copies });
        if (canWrite(json, 0)) return wrapper === undefined ? json : { [wrapper]: json };
        issues = issuesFor("serialize", json);
      } catch (thrown) {
        issues = issuesFor("serialize", json, thrown);
      }
      throw new CodecError(issues);
    };
  const [toWire, toCopy] = [writer(false), writer(true)];

  const tryDecode = (json: unknown): Result<T> => inSession(readValue, json, conversions);
  const isInSession = (value: unknown): boolean => inSession(is, value, conversions);
  function decode(json: unknown): T {
    const result = tryDecode(json);
    if (result.issues) throw new CodecError(result.issues);
    return result.value;
  }

  // Most types have nothing to convert or to remember, and then a valid value needs the check alone.
  const isOwnResult = compiled.isBare && !(read || hides || strips || needsMending || wrapper !== undefined);
  const functions = {
    decode: isOwnResult ? (json: unknown) => (passes(canRead, json) ? (json as T) : decode(json)) : decode,
    tryDecode,
    encode: (value: T) => inSession(toWire, value, conversions),
    parse: (input: unknown) =>
      decode(typeof input === "string" ? inJson(() => JSON.parse(input.replace(/^\uFEFF/, ""))) : input),
    stringify(value: T) {
      const json = inSession(toCopy, value, conversions);
      return inJson(() => JSON.stringify(json));
    },
    is: (compiled.isBare
      ? (value: unknown) => passes(is, value)
      : (value: unknown) => passes(isInSession, value)) as Codec<T>["is"],
  };
  const codec = {
    get schema() {
      return (ownSchema ??= schemas.named("own"));
    },
    ...functions,
    ...standardViews<T, Wire>(functions, schemas, compiled),
    [REMAKE]: (manner: Manner) => createCodec({ ...compiled, ...manner }, conversions),
  };
  return codec;
}

function passes(check: (value: unknown, depth: number) => boolean, value: unknown): boolean {
  try {
    return check(value, 0);
  } catch (thrown) {
    if (thrown instanceof Fault) return false;
    throw thrown;
  }
}

function inJson<Output>(convert: () => Output): Output {
  try {
    return convert();
  } catch (thrown) {
    // The parser's message may quote the text.
    const { message } = thrown as Error;
    const cause =
      thrown instanceof SyntaxError ? `a syntax error${/ at position \d+(?=[^"]*$)/.exec(message) ?? ""}` : message;
    throw new CodecError([{ path: [], message: `is not JSON: ${cause}`, keyword: "syntax" }]);
  }
}

/** Code of version 1 keeps no path, so the value is looked for. */
function searchFor(wanted: unknown, root: unknown): Issue["path"] {
  const paths = new Map<unknown, Issue["path"]>([[root, []]]);
  for (const [value, path] of paths) {
    if (!value || typeof value !== "object" || paths.has(wanted)) continue;
    for (const [key, item] of Object.entries(value))
      if (!paths.has(item)) paths.set(item, [...path, Array.isArray(value) ? +key : key]);
  }
  return paths.get(wanted) ?? [];
}
