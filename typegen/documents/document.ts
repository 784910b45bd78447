import type * as Jsonc from "jsonc-parser";
import type * as Yaml from "yaml";
import { UserError } from "../../support/index.js";

/** One file or response. A YAML file may hold several values. */
export interface Document {
  /** Where it came from, which is what relative references start from. */
  readonly url: string;
  /** How messages name it. */
  readonly label: string;
  readonly values: readonly unknown[];
}

const MAX_DEPTH = 200;

/** Enough for any reuse by hand, and too few for a file that expands itself a billion times. */
const MAX_YAML_ALIASES = 10_000;

/** Reads JSON, with or without comments and trailing commas, or YAML. */
export function parseDocument(text: string, url: string, label: string): Document {
  const isJson = /\.json[c5]?(?:\.gz)?$/i.test(label) || (!/\.ya?ml$/i.test(label) && /^\s*(?:[{[]|\/[/*])/.test(text));
  const tooDeep = new UserError(
    `${label}: error: values are nested more than ${MAX_DEPTH} deep, which is the limit. Use $ref.`,
  );
  let values: unknown[];
  try {
    values = (isJson ? parseJson(text, label) : parseYaml(text, label)).filter(
      (value) => value !== null && value !== undefined,
    );
  } catch (failure) {
    throw failure instanceof RangeError ? tooDeep : failure;
  }
  for (let level = values, depth = 0; level.length > 0; depth++) {
    if (depth > MAX_DEPTH) throw tooDeep;
    level = level.flatMap((value) => (value && typeof value === "object" ? Object.values(value) : []));
  }
  if (values.length === 0) throw new UserError(`${label} is empty. Give a JSON Schema, an OpenAPI document or CRDs.`);
  return { url, label, values };
}

function fault(text: string, offset: number, label: string, cause: string): UserError {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return new UserError(`${label}(${lines.length},${lines.at(-1)!.length + 1}): error: ${cause}.`);
}

function parseJson(text: string, label: string): unknown[] {
  try {
    return [JSON.parse(text)];
  } catch {
    const jsonc = require("jsonc-parser") as typeof Jsonc;
    const errors: Jsonc.ParseError[] = [];
    const tree = jsonc.parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (!errors[0]) return [tree && jsonc.getNodeValue(tree)];
    const cause = jsonc
      .printParseErrorCode(errors[0].error)
      .replace(/(?<=.)[A-Z]/g, " $&")
      .toLowerCase();
    throw fault(text, errors[0].offset, label, `${cause}. Mend the JSON`);
  }
}

function parseYaml(text: string, label: string): unknown[] {
  const normal = text.replace(/\r(?!\n)/g, "\n");
  const { parseAllDocuments } = require("yaml") as typeof Yaml;
  return parseAllDocuments(normal, { merge: true, prettyErrors: false }).map((document) => {
    const [error] = document.errors;
    if (error) throw fault(normal, error.pos[0], label, `${error.message}. Mend the YAML`);
    try {
      // By way of JSON text, so that what anchors share is copied and a cycle of them is found.
      return JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: MAX_YAML_ALIASES }) ?? null));
    } catch (cause) {
      throw fault(
        normal,
        document.range[0],
        label,
        `${(cause as Error).message.split("\n")[0]}. Mend the anchors, or use $ref`,
      );
    }
  });
}
