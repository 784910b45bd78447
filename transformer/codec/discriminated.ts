import type { Variant } from "../../runtime/codec/base/index.js";
import { jsonEqual, type Options, type SchemaObject } from "../../runtime/core/index.js";
import { lowerDocument, type Root, type Source } from "../lower/index.js";
import { variantOf } from "./variants.js";

/** The 2020-12 schemas with `discriminator`, for OpenAPI documents. A type without that tag has none. */
export function discriminatedVariants(
  source: Source,
  root: Root,
  options: Options,
  documents: ReadonlyMap<string, SchemaObject>,
): Record<string, Variant> {
  const variants: Record<string, Variant> = {};
  for (const contract of ["deserialize", "serialize"] as const) {
    const plain = documents.get(contract)!;
    if (!JSON.stringify(plain).includes('"oneOf":')) continue;
    const { result } = lowerDocument(source, root, { ...options, contract, writesDiscriminators: true });
    if (!jsonEqual(result, plain))
      variants[`${contract} discriminated`] = variantOf(documents.get("deserialize")!, result, "/$defs");
  }
  return variants;
}
