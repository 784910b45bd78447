import type { JsonSchema } from "../runtime/core/index.js";
import { NO_NOTE, printJson } from "./comment.js";
import type { Kind } from "./kubernetes.js";
import { pascalCase } from "./names.js";
import { propertyLine } from "./objects.js";
import { noteOf } from "./tags.js";
import { typeOf } from "./type-of.js";
import { member, namedExactly, type Typed, type Writer } from "./writer.js";

/** The type of a CRD's objects. Its spec and status carry all their own keywords, ready for `customResource`. */
export function customObjectType(writer: Writer, schema: JsonSchema, name: string, { apiVersion, kind }: Kind): Typed {
  const whole = typeof schema === "object" ? schema : {};
  const { type: _, properties = {}, required = [], ...rest } = whole;
  const standard = { apiVersion: printJson(apiVersion), kind: printJson(kind), metadata: "ObjectMeta" };
  const lines = Object.entries(properties).flatMap(([key, inner]) => {
    if (Object.hasOwn(standard, key)) return [];
    if (key !== "spec" && key !== "status") return propertyLine(writer, key, inner, required.includes(key), name);
    const wish = name + pascalCase(key);
    return member(
      writer,
      `${key}${required.includes(key) ? "" : "?"}`,
      namedExactly(writer, wish, () => typeOf(writer, inner, wish, true)),
    );
  });
  const head = Object.entries(standard).map(([key, code]) => member(writer, key, { code, note: NO_NOTE }));
  const others = rest["x-kubernetes-preserve-unknown-fields"]
    ? [member(writer, "[key: string]", { code: "unknown", note: NO_NOTE })]
    : [];
  return {
    code: `{\n${[...head, ...lines, ...others].join("")}}`,
    note: noteOf(writer.root, whole, rest, ["object"]),
    bases: [],
  };
}
