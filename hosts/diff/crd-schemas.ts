// What an API server does with a CRD's schema, beyond checking values against it.

import { cloneJson, isRecord, type JsonSchema, type SchemaObject } from "../../runtime/core/index.js";
import { memberOf, valueAt, walkSubschemas } from "../../runtime/values/index.js";
import { descend, type Located } from "../../typegen/documents/index.js";
import { entriesOf, itemsOf, pairs, textOf, type Findings } from "./base/index.js";

/** The server fills in defaults before it validates, so nobody has to send a field that has one. */
export function withDefaultsOptional(root: SchemaObject): JsonSchema {
  return walkSubschemas(cloneJson(root), {
    enter(schema) {
      if (isRecord(schema) && Array.isArray(schema.required))
        schema.required = schema.required.filter(
          (name) => valueAt(schema, ["properties", name, "default"]) === undefined,
        );
    },
  });
}

const OF_EVERY_OBJECT = ["apiVersion", "kind", "metadata"];

const keepsUnknown = ({ value }: Located): boolean => memberOf(value, "x-kubernetes-preserve-unknown-fields") === true;

/** A structural schema describes each field in one place, so the two can be walked side by side. Either may be absent. */
export function compareServerRules(before: Located, after: Located, path: string, findings: Findings): void {
  compareCel(before, after, path, findings);
  compareListTypes(before, after, path, findings);
  if (keepsUnknown(before) && !keepsUnknown(after) && isRecord(after.value))
    findings.broken("backward", "unknown fields are no longer kept, so the server prunes them", path);

  const isResource = path === "" || memberOf(after.value, "x-kubernetes-embedded-resource") === true;
  const [oldRest, newRest] = [descend(before, ["additionalProperties"]), descend(after, ["additionalProperties"])];
  const holdsAny = (owner: Located, rest: Located): boolean =>
    !isRecord(owner.value) || keepsUnknown(owner) || Boolean(rest.value);
  const fieldsOf = (at: Located): Map<string, Located> => new Map(entriesOf(at, "properties"));
  for (const [name, old, now] of pairs(fieldsOf(before), fieldsOf(after))) {
    const inner = path ? `${path}.${name}` : name;
    const isAlwaysKept = isResource && OF_EVERY_OBJECT.includes(name);
    if (!now && !isAlwaysKept && !holdsAny(after, newRest))
      findings.broken(
        "backward",
        "the field is removed, so the server prunes it from requests and stored objects",
        inner,
      );
    // The rules of a new field judge no old object, unless that could have had the field.
    else if (old || isAlwaysKept || holdsAny(before, oldRest))
      compareServerRules(old ?? oldRest, now ?? newRest, inner, findings);
  }
  const rest = path ? `${path}.*` : "*";
  if (oldRest.value && !holdsAny(after, newRest))
    findings.broken("backward", "other keys are no longer declared, so the server prunes them", rest);
  else if (isRecord(oldRest.value) || isRecord(newRest.value)) compareServerRules(oldRest, newRest, rest, findings);
  const [oldItems, newItems] = [descend(before, ["items"]), descend(after, ["items"])];
  if (isRecord(oldItems.value) || isRecord(newItems.value))
    compareServerRules(oldItems, newItems, `${path}[]`, findings);
}

function compareCel(before: Located, after: Located, path: string, findings: Findings): void {
  const rulesOf = (at: Located): Map<string, string> =>
    new Map(
      itemsOf(at, "x-kubernetes-validations").map((one) => {
        const rule = textOf(one, "rule").trim();
        // Only in a string does the layout of a rule matter.
        const key = /['"]{3}|\/\//.test(rule)
          ? rule
          : rule.replace(/('(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")|\s+/g, (_, text?: string) => text ?? " ");
        return [`${memberOf(one.value, "optionalOldSelf") === true} ${key}`, rule];
      }),
    );
  for (const [, old, now] of pairs(rulesOf(before), rulesOf(after))) {
    if (old === undefined) findings.unknown("backward", `a CEL rule is new or changed: ${now}`, path);
    if (now === undefined) findings.unknown("forward", `a CEL rule is removed or changed: ${old}`, path);
  }
}

/** What must be unique in a list, if anything. */
function uniquenessOf(list: Located): string | undefined {
  const type = memberOf(list.value, "x-kubernetes-list-type");
  const keys = itemsOf(list, "x-kubernetes-list-map-keys").map((key) => textOf(key));
  return type === "map" ? `a map by ${keys.sort().join(", ")}` : type === "set" ? "a set" : undefined;
}

function compareListTypes(before: Located, after: Located, path: string, findings: Findings): void {
  const [was, is] = [uniquenessOf(before), uniquenessOf(after)];
  if (was === is) return;
  if (is) findings.unknown("backward", `the list is now ${is}, so the server refuses duplicates`, path);
  if (was) findings.unknown("forward", `the list was ${was}, so the old server refuses duplicates`, path);
}
