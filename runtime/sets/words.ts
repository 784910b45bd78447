import type { Json } from "../core/index.js";
import { leavesOf } from "./cases.js";
import { having, type Formula, type Kind } from "./formula.js";

const MAX_LISTED = 8;
const UNITS = { string: "character", array: "item", object: "key" } as const;

export function quoted(value: Json): string {
  const text = JSON.stringify(value);
  return text.length > 80 ? `${text.slice(0, 79).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

export function listOf(values: readonly Json[], joint = "or"): string {
  const words = values.slice(0, MAX_LISTED).map(quoted);
  if (values.length > MAX_LISTED) words.push(`${values.length - MAX_LISTED} more`);
  return joined(words, joint);
}

export function joined(words: readonly string[], joint: string): string {
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} ${joint} ${words.at(-1)}` : words.join("");
}

export function aKind(kind: Kind): string {
  return kind === "null" ? kind : `${kind === "array" || kind === "object" ? "an" : "a"} ${kind}`;
}

/** What a rule asks of a value, to follow "must". */
export function demandOf(rule: Formula): string {
  switch (rule.op) {
    case "size": {
      const unit = UNITS[rule.on] + (rule.limit === 1 ? "" : "s");
      return `have at ${rule.side === "min" ? "least" : "most"} ${rule.limit} ${unit}`;
    }
    case "bound": {
      const words = rule.isExclusive ? { min: "more than", max: "less than" } : { min: "at least", max: "at most" };
      return `be ${words[rule.side]} ${rule.limit}`;
    }
    case "instant":
      return `be ${rule.isExclusive ? "" : "at or "}${rule.side === "min" ? "after" : "before"} ${rule.limit}`;
    case "multiple":
      return rule.step === 1 ? "be an integer" : `be a multiple of ${rule.step}`;
    case "pattern":
      return `match /${rule.pattern}/`;
    case "format":
      return `have the format ${rule.name}`;
    case "values":
      return `be ${listOf([...rule.values])}`;
    case "kind":
      return `be ${aKind(rule.kind)}`;
    case "unique":
      return "have unique items";
    case "contains":
      return `contain ${rule.count === 1 ? "a certain item" : `${rule.count} certain items`}`;
    case "required":
      return `have ${listOf(rule.names, "and")}`;
    case "properties":
      return `have certain values at ${listOf([...rule.members.keys()], "and")}`;
    case "not":
      if (rule.of.isOverlap) return "fit only one member of its `oneOf`";
      return rule.of.op === "contains"
        ? `contain at most ${rule.of.count - 1} of certain items`
        : `not ${demandsOf(rule.of)}`;
    case "any": {
      const { when, then, otherwise } = rule.condition ?? {};
      if (!when) return "fit a member of its union";
      const other = leavesOf(otherwise!, false).length > 0 ? `, and otherwise ${demandsOf(otherwise!)}` : "";
      return when.op === "kind" && !other
        ? demandsOf(then!)
        : `${demandsOf(then!)} if ${conditionOf("", when)}${other}`;
    }
    default:
      return "meet a condition of the schema";
  }
}

function demandsOf(formula: Formula): string {
  const rules = leavesOf(formula, false).filter(({ op }) => op !== "note");
  return rules.length > 3 ? "meet certain rules" : joined(rules.map(demandOf), "and") || "be anything";
}

/** Such as `kind is "card"` or `end is given`. */
export function conditionOf(path: string, when: Formula): string {
  const leaves = leavesOf(when, false);
  const tests = having("properties", leaves).flatMap(({ members }) => [...members]);
  const given = having("required", leaves).flatMap(({ names }) =>
    names.filter((name) => !tests.some(([key]) => key === name)),
  );
  const words = [
    ...tests.map(([key, of]) => {
      const [list] = having("values", leavesOf(of, false));
      return `${pathToKey(path, key)} ${list ? `is ${listOf([...list.values])}` : "meets a condition"}`;
    }),
    ...given.map((name) => `${pathToKey(path, name)} is given`),
  ];
  return joined(words, "and") || "its `if` holds";
}

export function pathToKey(path: string, key: string): string {
  if (!/^[A-Za-z_$][\w$-]*$/.test(key)) return `${path}[${JSON.stringify(key)}]`;
  return path ? `${path}.${key}` : key;
}

export const pathToOthers = (path: string): string => (path ? `${path}.*` : "*");
export const pathToItem = (path: string, index: number, prefix: number): string =>
  `${path}[${index < prefix ? index : ""}]`;
