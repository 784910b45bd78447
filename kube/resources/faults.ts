import type { SchemaObject } from "../../runtime/core/index.js";
import { leadsToField, ruleFault, type Rule } from "../../runtime/dialects/kubernetes/index.js";
import { columnTypeOf, fieldAt } from "./fields.js";
import { pluralOf, type CustomResourceOptions } from "./options.js";

// The API server's rules for a CRD, and the ones that it leaves unchecked until an object meets them. The build
// applies them where the options are constants, and `customResource` applies them always.

const LABEL = /^[a-z](?:[a-z\d-]{0,61}[a-z\d])?$/;
const SUBDOMAIN = /^(?=.{1,253}$)[a-z\d](?:[a-z\d-]*[a-z\d])?(?:\.[a-z\d](?:[a-z\d-]*[a-z\d])?)*$/;
const METADATA_NAME = /^[A-Za-z\d](?:[\w.-]{0,61}[A-Za-z\d])?$/;
const APPROVAL = "api-approved.kubernetes.io";
const MAX_SELECTABLE_FIELDS = 8;

/** What is wrong with a resource's options, each as a cause and a way out. `root` is the schema of the whole object. */
export function resourceFaults(options: CustomResourceOptions, root: SchemaObject): string[] {
  const missing = (["group", "version", "kind"] as const).filter((name) => typeof options[name] !== "string");
  if (missing.length > 0) return [`The options lack ${missing.join(" and ")}. Add them.`];
  const rules = (options.rules ?? []).map((rule) => (typeof rule === "string" ? { rule } : rule));
  return [
    ...nameFaults(options),
    ...metadataFaults(options),
    ...pathFaults(options, root),
    ...rules.flatMap((rule) => rootRuleFault(rule, root) ?? []),
  ];
}

function* nameFaults(options: CustomResourceOptions): Generator<string> {
  const { group, version, kind, scope, singular, shortNames = [], categories = [], deprecated } = options;
  const plural = pluralOf(options);
  if (!SUBDOMAIN.test(`${plural.toLowerCase().replace(/[^a-z]/g, "x")}.${group}`) || !group.includes(".")) {
    yield `The group "${group}" must be a lower-case DNS name with a dot, such as "example.com", and with the plural at most 253 characters.`;
  }
  if (
    /(?:^|\.)(?:k8s|kubernetes)\.io$/.test(group) &&
    !/^(?:unapproved|https?:\/\/.)/.test(options.annotations?.[APPROVAL] ?? "")
  ) {
    yield `The group "${group}" belongs to the Kubernetes project. Choose another, or add the annotation "${APPROVAL}".`;
  }
  // The kind of its lists, which ends in `List`, must fit as well.
  const isKind = LABEL.test(kind.toLowerCase()) && LABEL.test(`${kind.toLowerCase()}list`);
  if (!isKind) yield `The kind "${kind}" must begin with a letter, and be at most 59 letters, digits and hyphens.`;

  const labels = {
    version: [version],
    plural: isKind || options.plural ? [plural] : [],
    singular: singular === undefined ? [] : [singular],
    "short name": shortNames,
    category: categories,
  };
  for (const [what, names] of Object.entries(labels)) {
    for (const name of names.filter((one) => !LABEL.test(one))) {
      yield `The ${what} "${name}" must begin with a letter, not end with a hyphen, and be at most 63 lower-case letters, digits and hyphens.`;
    }
  }
  if (scope !== undefined && scope !== "Namespaced" && scope !== "Cluster")
    yield `The scope "${scope as string}" must be "Namespaced" or "Cluster".`;
  if (
    typeof deprecated === "string" &&
    (!/^[\p{L}\p{M}\p{N}\p{P}\p{S} ]+$/u.test(deprecated) || new TextEncoder().encode(deprecated).length > 256)
  ) {
    yield "The deprecation warning must be one line of 1 to 256 bytes, with no white space but plain spaces.";
  }
}

function* metadataFaults({ labels = {}, annotations = {} }: CustomResourceOptions): Generator<string> {
  for (const key of [...Object.keys(labels), ...Object.keys(annotations)]) {
    const [, prefix, name] = /^(?:([^/]*)\/)?([^]*)$/.exec(key)!;
    if (METADATA_NAME.test(name!) && (prefix === undefined || SUBDOMAIN.test(prefix))) continue;
    yield `The key "${key}" must be a name of at most 63 letters, digits, ".", "_" and "-", after an optional "dns.name/".`;
  }
  for (const [key, value] of Object.entries(labels)) {
    if (value !== "" && !METADATA_NAME.test(value))
      yield `The label "${key}" must be at most 63 letters, digits, ".", "_" and "-". Use an annotation for other text.`;
  }
}

function* pathFaults(
  { scale, printerColumns = [], selectableFields = [] }: CustomResourceOptions,
  root: SchemaObject,
): Generator<string> {
  function* check(what: string, path: string, start: RegExp, types: readonly string[]): Generator<string> {
    const field = fieldAt(root, path);
    if (typeof field === "string") yield `${what} "${path}" leads nowhere: ${field}.`;
    else if (!start.test(path) || path.includes("["))
      yield `${what} "${path}" must be in dot notation, and lie in the ${what.startsWith("spec") ? "spec" : what.startsWith("status") ? "status" : "spec or status"}.`;
    else if (!types.includes(field.type as string) && (field.type !== undefined || what.includes("selectable"))) {
      yield `${what} "${path}" must lead to ${types.filter((type) => type !== "number").join(" or ")}, not ${field.type ?? "an untyped field"}.`;
    }
  }
  if (scale) {
    yield* check("specReplicasPath", scale.specReplicasPath, /^\.spec\./, ["integer", "number"]);
    yield* check("statusReplicasPath", scale.statusReplicasPath, /^\.status\./, ["integer", "number"]);
    if (scale.labelSelectorPath)
      yield* check("labelSelectorPath", scale.labelSelectorPath, /^\.(?:spec|status)\./, ["string"]);
  }
  for (const path of selectableFields)
    yield* check("The selectable field", path, /^\.(?!metadata\b|kind$|apiVersion$)/, ["string", "boolean", "integer"]);
  if (new Set(selectableFields).size < selectableFields.length || selectableFields.length > MAX_SELECTABLE_FIELDS) {
    yield `There may be at most ${MAX_SELECTABLE_FIELDS} selectable fields, and none twice.`;
  }

  for (const { name, jsonPath, type } of printerColumns) {
    const field = fieldAt(root, jsonPath);
    if (!name) yield `The column for "${jsonPath}" needs a name.`;
    if (typeof field === "string") yield `The path "${jsonPath}" of the column ${name} leads nowhere: ${field}.`;
    else if (
      type !== undefined &&
      type !== "string" &&
      field.type !== undefined &&
      kindOf(type) !== kindOf(columnTypeOf(field))
    ) {
      yield `The column ${name} would stay empty, because "${jsonPath}" is no ${type}. Remove its type.`;
    }
  }
}

function kindOf(columnType: string): string {
  return columnType === "integer" ? "number" : columnType === "date" ? "string" : columnType;
}

function rootRuleFault(rule: Rule, root: SchemaObject): string | undefined {
  const fault = ruleFault(Object.fromEntries(Object.entries(rule).filter(([, value]) => value !== undefined)));
  if (fault) return `In the rule ${JSON.stringify(rule.rule)}: ${fault}`;
  if (rule.fieldPath === undefined || leadsToField(rule.fieldPath, root)) return undefined;
  const field = fieldAt(root, rule.fieldPath);
  const cause =
    typeof field === "string" ? field : "it may name only declared keys, with no index and no metadata. Shorten it";
  return `The fieldPath "${rule.fieldPath}" leads nowhere: ${cause}.`;
}
