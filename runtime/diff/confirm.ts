import { Halt } from "../codec/base/index.js";
import { holds } from "../codec/general/index.js";
import { cloneJson, type Json, type SchemaObject } from "../core/index.js";
import type { Document } from "../document/index.js";
import { formatInKubernetes, KUBERNETES_FORMATS, whole } from "../sets/index.js";
import { walkSubschemas } from "../values/index.js";

export interface Judged {
  readonly document: Document;
  readonly isForKubernetes: boolean;
}

/** The codecs' interpreter judges the schemas themselves, and shares nothing with the search but its checks of scalars. */
export function confirmerOf(writer: Judged, reader: Judged): (example: Json) => boolean {
  const [writers, readers] = [readingsOf(writer), readingsOf(reader)];
  return (example) => {
    const accepts = (root: SchemaObject): boolean => holds(root, root, example);
    try {
      return writers.every(accepts) && !readers.some(accepts);
    } catch (thrown) {
      if (thrown instanceof Halt) return false;
      throw thrown;
    }
  };
}

/** The interpreter lacks the formats of Kubernetes, so it is given the narrowest and the widest that they may be. */
function readingsOf({ document: { root }, isForKubernetes }: Judged): SchemaObject[] {
  if (!isForKubernetes) return [root];
  return (["typical", "outer"] as const).map(
    (bound) =>
      walkSubschemas(cloneJson(root), {
        leave(schema) {
          if (typeof schema === "boolean" || schema.format === undefined) return;
          const format = formatInKubernetes(schema);
          const bounds = KUBERNETES_FORMATS.get(format ?? "");
          delete schema.format;
          if (bounds) schema.allOf = [...(schema.allOf ?? []), { pattern: whole(bounds[bound]) }];
          else if (format) schema.format = format;
        },
      }) as SchemaObject,
  );
}
