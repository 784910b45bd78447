// A project's own files lie among its schemas, and a schema for such a file is often named after it.

import { basename } from "node:path";
import { isRecord } from "../../runtime/core/index.js";
import { readLoosely } from "../../support/files/index.js";
import { UserError } from "../../support/index.js";
import { parseDocument } from "../../typegen/documents/index.js";

const TSCONFIG = /^[jt]sconfig.*\.json$/;
const OF_PACKAGE = /^(?:package(?:-lock)?\.json|pnpm-.*\.yaml|kustomization\.ya?ml)$/;

/** Not every keyword will do: a `package.json` has `type` and `dependencies`, and a kustomization `openapi`. */
const ONLY_IN_SCHEMAS =
  /^(?:\$ref|\$defs|definitions|properties|patternProperties|additionalProperties|(?:all|any|one)Of)$/;

export function isTsconfig(file: string): boolean {
  return TSCONFIG.test(basename(file)) && !holdsSchema(file);
}

export function isOfProject(file: string): boolean {
  return OF_PACKAGE.test(basename(file)) ? !holdsSchema(file) : isTsconfig(file);
}

function holdsSchema(file: string): boolean {
  const name = basename(file);
  if (/[._-]schema\.\w+$/.test(name)) return true;
  // It is large, and YAML is slow to parse.
  if (name === "pnpm-lock.yaml") return false;
  try {
    return parseDocument(readLoosely(file) ?? "", file, name).values.some(isPlainlySchema);
  } catch (thrown) {
    if (thrown instanceof UserError) return false;
    throw thrown;
  }
}

function isPlainlySchema(value: unknown): boolean {
  return (
    isRecord(value) &&
    (/json-schema\.org/.test(String(value.$schema)) ||
      value.type === "object" ||
      /^\d/.test(String(value.openapi ?? value.swagger)) ||
      Object.keys(value).some((key) => ONLY_IN_SCHEMAS.test(key)))
  );
}
