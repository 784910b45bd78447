import { MAX_SIZE_MARK, MEDIA_TYPES_MARK, type JsonType, type SchemaObject } from "../../runtime/core/index.js";
import { findTag, type Model, type Tag } from "../model/index.js";
import type { Lowering } from "./lowering.js";
import { reportTag } from "./report.js";
import type { TypePath } from "./type-path.js";

const MEDIA_TYPE = /^(?:\*\/\*|[\w.+-]+\/(?:\*|[\w.+-]+))$/;

/** OpenAPI writes a file as a binary string. A codec's own schema has the class for its type. */
export function lowerFile(
  lowering: Lowering,
  { name }: Model & { kind: "file" },
  pending: readonly Tag[],
  at: TypePath,
): SchemaObject {
  const sizes = pending.flatMap((tag) => (tag.name === "maxSize" && tag.depth === 0 ? (tag.value as number) : []));
  const maxSize = sizes.length > 0 ? Math.min(...sizes) : undefined;
  const tag = findTag(pending, "contentMediaType");
  const types = (tag?.value as string | undefined)
    ?.toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  if (types && !types.every((type) => MEDIA_TYPE.test(type))) {
    const message =
      "For a file, @contentMediaType needs media types with commas between, such as application/pdf, image/*.";
    reportTag(lowering, "bad-tag-value", { ...tag!, inherited: false }, message, at);
  }
  if (lowering.options.marks)
    return {
      type: name as JsonType,
      ...(types && { [MEDIA_TYPES_MARK]: types }),
      ...(maxSize !== undefined && { [MAX_SIZE_MARK]: maxSize }),
    };
  return {
    type: "string",
    format: "binary",
    ...(types && { contentMediaType: types.join(", ") }),
    ...(maxSize !== undefined && { maxLength: maxSize }),
  };
}
