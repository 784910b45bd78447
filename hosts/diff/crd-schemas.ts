// What an API server does with a CRD's schema, beyond checking values against it.

import { isRecord } from "../../runtime/core/index.js";
import { memberOf } from "../../runtime/values/index.js";
import { descend, type Located } from "../../typegen/documents/index.js";
import { DIRECTIONS, entriesOf, itemsOf, pairs, textOf, type Findings } from "./base/index.js";
import { changedDefaults, mayRead, type Route } from "./crd-defaults.js";

const OF_EVERY_OBJECT = ["apiVersion", "kind", "metadata"];

const keepsUnknown = ({ value }: Located): boolean => memberOf(value, "x-kubernetes-preserve-unknown-fields") === true;
const isEmbedded = ({ value }: Located): boolean => memberOf(value, "x-kubernetes-embedded-resource") === true;

/** A structural schema describes each field in one place, so the two can be walked side by side. Either may be absent. */
export function compareServerRules(before: Located, after: Located, path: string, findings: Findings): void {
  compareCel(before, after, path, findings);
  compareListTypes(before, after, path, findings);
  compareEmbedding(before, after, path, findings);
  if (keepsUnknown(before) && !keepsUnknown(after) && isRecord(after.value))
    findings.broken("backward", "unknown fields are no longer kept, so the server prunes them", path);

  const isResource = path === "" || isEmbedded(after);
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

function compareEmbedding(before: Located, after: Located, path: string, findings: Findings): void {
  if (path === "" || isEmbedded(before) === isEmbedded(after)) return;
  findings.changed(`is ${isEmbedded(after) ? "now" : "no longer"} an embedded resource`, path);
  const direction = isEmbedded(after) ? "backward" : "forward";
  findings.unknown(direction, "only one side has the server check its apiVersion, kind and metadata", path);
  if (isEmbedded(after) || keepsUnknown(after) || !isRecord(after.value)) return;
  if (!keepsUnknown(descend(after, ["properties", "metadata"])))
    findings.broken("backward", "is no longer an embedded resource, so the server prunes its metadata", path);
}

function doubtDefault(route: Route, reader: string, path: string, findings: Findings): void {
  const field = route.map((name) => name ?? "*").join(".");
  const message = `the default${field && ` of ${field}`} has changed, and ${reader}`;
  for (const direction of DIRECTIONS) findings.unknown(direction, message, path);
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
    if (old === undefined || now === undefined) continue;
    // A rule that compiles on both sides names no field that only one has.
    for (const { route, isAlone } of changedDefaults(before.value, after.value))
      if (!isAlone && mayRead(now, route)) doubtDefault(route, `a CEL rule may read it: ${now}`, path, findings);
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
  if (is && was === is) {
    const keys = itemsOf(after, "x-kubernetes-list-map-keys").map(({ value }) => value);
    for (const { route, isAlone } of changedDefaults(before.value, after.value))
      if (!isAlone && route.length > 1 && (keys.length === 0 || keys.includes(route[1])))
        doubtDefault(route, `the list is ${is}, so the server refuses duplicates`, path, findings);
  }
  if (was === is) return;
  if (is) findings.unknown("backward", `the list is now ${is}, so the server refuses duplicates`, path);
  if (was) findings.unknown("forward", `the list was ${was}, so the old server refuses duplicates`, path);
}
