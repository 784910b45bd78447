// An API server moves the schema up from the versions of a CRD if all have the same, and so too the selectable fields. Then
// it refuses selectable fields that have no schema beside them. So both must be the same in all versions, or neither.

import { jsonEqual } from "../../runtime/core/index.js";
import type { CrdVersion } from "./crd.js";

const KIND = ".kind";

/** Where only one of the two is the same in all versions, makes the last version differ in a way that changes no object. */
export function keepSelectable(versions: readonly CrdVersion[]): void {
  if (!versions.some(({ selectableFields }) => selectableFields?.length)) return;
  const last = versions.at(-1)!;
  const root = last.schema.openAPIV3Schema;
  const shareSchema = (): boolean => versions.every(({ schema }) => jsonEqual(schema, last.schema));
  const shareFields = (): boolean =>
    versions.every(({ selectableFields = [] }) => jsonEqual(selectableFields, last.selectableFields ?? []));

  if (shareFields() && !shareSchema()) {
    const fields = last.selectableFields!;
    if (fields.length > 1) fields.reverse();
    else {
      fields.push({ jsonPath: KIND });
      root.properties = { kind: { type: "string" }, ...root.properties };
    }
  }
  if (shareSchema() && !shareFields()) root.title = root.title ? `${root.title} (${last.name})` : last.name;
}

/** Whether two are the same version, but for what `mergeCrds` may have changed in one. */
export function isSameVersion(one: object, other: object): boolean {
  return jsonEqual(essenceOf(one as CrdVersion), essenceOf(other as CrdVersion));
}

function essenceOf({ storage: _storage, selectableFields = [], schema, ...rest }: CrdVersion): unknown {
  const { title: _title, properties: { kind: _kind, ...properties } = {}, ...root } = schema?.openAPIV3Schema ?? {};
  const paths = selectableFields.map(({ jsonPath }) => jsonPath).filter((path) => path !== KIND);
  return [rest, root, properties, paths.sort()];
}
