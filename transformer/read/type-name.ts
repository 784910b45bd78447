import type { Node, Symbol } from "../compiler/index.js";
import { formOfSymbol } from "../forms/index.js";
import { ANY, NULL, problemModel, tagProblem, type Model, type Tag } from "../model/index.js";
import type { Reader } from "./reader.js";
import { readType } from "./type.js";
import { unionOf } from "./union.js";

const KEYWORD_MODELS = new Map<string, Model>([
  ["string", { kind: "string" }],
  ["number", { kind: "number" }],
  ["boolean", { kind: "boolean" }],
  ["bigint", { kind: "builtin", name: "bigint" }],
  ["object", { kind: "nonPrimitive" }],
  ["null", NULL],
  ["unknown", ANY],
  ["any", ANY],
]);

/** A comment is no code, so the compiler resolves only names in it: a union of names, each with any number of `[]`. */
export function readTypeName(reader: Reader, written: string, tag: Tag, location: Node, fallback: Model): Model {
  const { checker } = reader;
  const read = (text: string): Model | undefined => {
    if (text.endsWith("[]")) {
      const element = read(text.slice(0, -2));
      return element && { kind: "array", element };
    }
    const keyword = KEYWORD_MODELS.get(text);
    if (keyword) return keyword;
    const [first, ...path] = text.split(".");
    const step = (outer: Symbol | undefined, name: string) => outer && checker.exportsOf(outer).get(name);
    const symbol = path.reduce(step, checker.resolveName(first!, location));
    const form = symbol && formOfSymbol(checker, symbol, []);
    if (!form || (form.kind !== "alias" && form.kind !== "reference")) return undefined;
    const isGeneric = form.args.length > 0 && form.symbol.name !== "Uint8Array";
    return isGeneric ? undefined : readType(reader, checker.declaredType(form.symbol), form);
  };

  const models = written.split("|").map((part) => read(part.trim()));
  if (!models.includes(undefined)) return unionOf(models as Model[]);
  const message = `@${tag.name} needs the name of a type that is in scope here, not "${written}". Import it, or declare an alias for it if it is generic or has no name.`;
  return problemModel(tagProblem("bad-tag-value", message, tag.site), fallback);
}
