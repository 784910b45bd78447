import { getOwn, setOwn } from "../../core/index.js";
import { entriesKind, toCommaList, toRecord } from "./coerce.js";

/** As `toRecord`. A header in `either` may be one value or a list, and is a list if it has several items. */
export function toRecordOfEither(value: unknown, names: string[], listed: string[], either: string[]): unknown {
  const record = toRecord(value, names, listed) as Record<string, unknown>;
  for (const name of entriesKind(value) === "Headers" ? either : []) {
    const items = name.toLowerCase() !== "set-cookie" && toCommaList(getOwn(record, name));
    if (Array.isArray(items) && items.length > 1) setOwn(record, name, items);
  }
  return record;
}
