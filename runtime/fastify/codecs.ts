import { schemasOf, type Codec, type Parts } from "../codec/base/index.js";
import type { SchemaObject } from "../core/index.js";

// What a codec tells beyond its public type.

export type Way = "input" | "output";

/** Absent if an earlier copy of this package made the codec. */
export function partsOfCodec(codec: Codec<unknown>): Parts | undefined {
  return (Reflect.get(codec, "~schemafor.parts") as (() => Parts) | undefined)?.();
}

export function readsForms(codec: Codec<unknown>): boolean {
  return partsOfCodec(codec)?.coerce === "form";
}

/** A fresh 2020-12 schema. */
export function documentOf(codec: Codec<unknown>, way: Way): SchemaObject {
  return codec["~standard"].jsonSchema[way]({ target: "draft-2020-12" });
}

/** The same for input, with the marks of `@trim` and its like, without which a union's member may not be found. */
export function markedDocumentOf(codec: Codec<unknown>): SchemaObject {
  const parts = partsOfCodec(codec);
  if (!parts || parts.isForModel) return documentOf(codec, "input");
  return schemasOf(parts.schemas)("marked", "deserialize draft-2020-12");
}

/** As `documentOf`, with the keyword `discriminator` where the type has that tag. */
export function discriminatedDocumentOf(codec: Codec<unknown>, way: Way): SchemaObject {
  const parts = partsOfCodec(codec);
  if (!parts || parts.isForModel) return documentOf(codec, way);
  const purpose = way === "input" ? "deserialize" : "serialize";
  return schemasOf(parts.schemas)(`${purpose} discriminated`, `${purpose} draft-2020-12`);
}
