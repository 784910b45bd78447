import type { Environment } from "@marcbachmann/cel-js" with { "resolution-mode": "import" };
import { getOwn, isRecord, type SchemaObject } from "../../../runtime/core/index.js";
import { celName, itemsOf, mapValuesOf, propertiesOf, type Rule } from "../../../runtime/dialects/kubernetes/index.js";
import { scopeOf, startTyping } from "./check.js";
import { createEnvironment, parse, STRING_OR_COMMENT } from "./parse.js";
import { goPattern } from "./patterns.js";
import { kindOfString } from "./types.js";
import { typeOf } from "./typing.js";

/** The functions that the library and the server compute alike. */
const ALIKE =
  /^(?:has|size|contains|startsWith|endsWith|matches|all|exists|exists_one|map|filter|int|double|duration|timestamp|hasValue|orValue|value|in|type|bytes|isSorted|sum|min|max)$/;
/** These too, on ASCII text. */
const ALIKE_ON_ASCII = /^(?:lowerAscii|upperAscii|split|substring|trim|join|replace|indexOf)$/;

/** Why a rule fails on a value, if it surely does. */
export function failureOf(rule: Rule, node: SchemaObject, value: unknown): string | undefined {
  if (!isComputedAlike(rule, node, value)) return undefined;
  const environment = withKubernetesFunctions(createEnvironment());
  const expression = rule.rule.replace(
    new RegExp(`${STRING_OR_COMMENT.source}|\\.\\s*matches(?=\\s*\\()`, "g"),
    (text) => (text.startsWith(".") ? ".goMatches" : text),
  );
  try {
    const self = celValue(environment, node, value);
    return environment.evaluate(expression, { self, oldSelf: self }) === false ? "is false" : undefined;
  } catch (error) {
    const { code, summary } = error as { code?: string; summary?: string };
    const key = code === "no_such_key" ? summary?.replace("No such key: ", "") : undefined;
    return key === undefined ? undefined : `reads "${key}", which is absent`;
  }
}

function withKubernetesFunctions(environment: Environment): Environment {
  const numbers = (list: unknown[]): number[] => {
    if (list.some((item) => typeof item !== "number" && typeof item !== "bigint")) throw new TypeError("Not modelled.");
    return list as number[];
  };
  return environment
    .registerFunction("string.goMatches(string): bool", (text, pattern) => goPattern(pattern).test(text))
    .registerFunction("string.replace(string, string): string", (text, from, to) => text.replaceAll(from, () => to))
    .registerFunction("list.isSorted(): bool", (list) =>
      numbers(list).every((item, i) => i === 0 || list[i - 1] <= item),
    )
    .registerFunction("list.sum(): dyn", (list) => numbers(list).reduce((a, b) => a + b))
    .registerFunction("list.min(): dyn", (list) => numbers(list).reduce((a, b) => (b < a ? b : a)))
    .registerFunction("list.max(): dyn", (list) => numbers(list).reduce((a, b) => (b > a ? b : a)));
}

function isComputedAlike(rule: Rule, node: SchemaObject, value: unknown): boolean {
  const tree = parse(rule.rule);
  if (typeof tree === "string" || rule.optionalOldSelf) return false;
  const typing = startTyping();
  typeOf(typing, tree, scopeOf(rule, node));
  const json = JSON.stringify(value);
  const isAscii = /^[ -~\s]*$/.test(json + rule.rule) && !/\\[uUx0-3]/.test(json + rule.rule);
  const code = rule.rule.replace(new RegExp(STRING_OR_COMMENT.source, "g"), '""');
  const names = code.match(/\w+(?=\s*\()/g) ?? [];
  return (
    names.every((name) => ALIKE.test(name) || (isAscii && ALIKE_ON_ASCII.test(name))) &&
    // JavaScript has coarser times.
    !/:\d\d\.\d{4}/.test(json + rule.rule) &&
    (isOrderedAlike(json + rule.rule) || !/[<>]/.test(code)) &&
    // The server takes a null field for absent, and compares sets in any order.
    !/[:,[]null[,\]}]/.test(json) &&
    !(typing.combinesCollections && /list-type":"(?:set|map)/.test(JSON.stringify(node)))
  );
}

/** JavaScript orders by UTF-16 units, which puts an astral character before U+E000. An escape may spell either. */
function isOrderedAlike(text: string): boolean {
  return !/\\u/i.test(text) && !(/[\u{10000}-\u{10ffff}]/u.test(text) && /[\ue000-\uffff]/.test(text));
}

function celValue(environment: Environment, node: SchemaObject, value: unknown): unknown {
  if (typeof value === "number") return node.type === "number" ? value : BigInt(value);
  if (Array.isArray(value)) return value.map((item) => celValue(environment, itemsOf(node) ?? {}, item));
  if (isRecord(value)) {
    const values = mapValuesOf(node);
    // A reserved word can be read with its escape or without.
    const entries = Object.entries(value).flatMap(([key, member]) => {
      const child = values ?? getOwn(propertiesOf(node), key);
      const converted =
        child?.type === undefined && !child?.["x-kubernetes-int-or-string"]
          ? member
          : celValue(environment, child, member);
      return (values ? [key] : [key, celName(key) ?? key]).map((name) => [name, converted] as const);
    });
    return new Map(entries);
  }
  const kind = typeof value === "string" ? kindOfString(node) : undefined;
  if (kind === "bytes") return new Uint8Array(Buffer.from(value as string, "base64"));
  if (kind === "timestamp") return new Date(value as string);
  return kind === "duration" ? environment.evaluate("duration(text)", { text: value }) : value;
}
