import { memberOf } from "../../../runtime/values/index.js";
import { descend, type Located } from "../../../typegen/documents/index.js";
import { entriesOf, itemsOf, textOf, type Direction, type Findings } from "../base/index.js";
import type { Access } from "./model.js";
import type { Reader } from "./reader.js";

const OPEN: Access = { label: "no credentials", needs: [] };

/** What a client sends for a security scheme, which a new name does not change. */
function credentialOf(reader: Reader, name: string): string {
  const at = descend(
    reader.top,
    reader.isSwagger ? ["securityDefinitions", name] : ["components", "securitySchemes", name],
  );
  if (at.value === undefined) return name;
  const { value } = reader.resolved(at);
  const type = memberOf(value, "type");
  const parts = type === "http" ? ["scheme"] : type === "apiKey" ? ["in", "name"] : ["type"];
  return parts.map((part) => String(memberOf(value, part)).toLowerCase()).join(" ");
}

export function accessOf(reader: Reader, operation: Located, inherits: boolean): Access[] {
  const owner = inherits && memberOf(operation.value, "security") === undefined ? reader.top : operation;
  const ways = itemsOf(owner, "security").map((way): Access => {
    const schemes = entriesOf(way).map(([name, at]) => ({ name, scopes: itemsOf(at).map((scope) => textOf(scope)) }));
    const labels = schemes.map(({ name, scopes }) => (scopes.length > 0 ? `${name} (${scopes.join(", ")})` : name));
    const needs = schemes.flatMap(({ name, scopes }) =>
      ["", ...scopes].map((scope) => `${credentialOf(reader, name)}: ${scope}`),
    );
    return { label: labels.join(" and ") || OPEN.label, needs };
  });
  return ways.length > 0 ? ways : [OPEN];
}

export function compareAccess(before: readonly Access[], after: readonly Access[], findings: Findings): void {
  const check = (direction: Direction, held: readonly Access[], asked: readonly Access[], verb: string): void => {
    for (const { label, needs } of held)
      if (!asked.some((way) => way.needs.every((need) => needs.includes(need))))
        findings.broken(direction, `a call with ${label} ${verb} let in`);
  };
  check("backward", before, after, "is no longer");
  check("forward", after, before, "was not");
}
