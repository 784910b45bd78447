import { memberOf } from "../../../runtime/values/index.js";
import { descend, type Located } from "../../../typegen/documents/index.js";
import { entriesOf, itemsOf, textOf, type Direction, type Findings } from "../base/index.js";
import type { Access } from "./model.js";
import type { Reader } from "./reader.js";
import { pathOf } from "./servers.js";

const OPEN: Access = { label: "no credentials", needs: [] };

/** OpenAPI 2's flows, in the words of 3. */
const FLOWS = new Map([
  ["application", "clientCredentials"],
  ["accessCode", "authorizationCode"],
]);
const ENDPOINTS = ["authorizationUrl", "deviceAuthorizationUrl", "tokenUrl", "openIdConnectUrl"];

/** The ways in which a client may come by a token. */
function flowsOf(scheme: Located): string[] {
  const { value } = scheme;
  const only = memberOf(value, "openIdConnectUrl") === undefined ? memberOf(value, "flow") : "OpenID Connect";
  const flows = typeof only === "string" ? [[FLOWS.get(only) ?? only, scheme] as const] : entriesOf(scheme, "flows");
  return flows
    .filter(([name]) => !name.startsWith("x-"))
    .map(([name, flow]) => {
      // Documents often give a flow an endpoint that it does not use.
      const unused = name === "implicit" ? "tokenUrl" : name === "authorizationCode" ? "" : "authorizationUrl";
      const urls = ENDPOINTS.filter((key) => key !== unused && typeof memberOf(flow.value, key) === "string");
      return `the ${name} flow at ${urls.map((key) => pathOf(textOf(flow, key)) || "/").join(" and ")}`;
    });
}

/** What a client sends for a security scheme, which a new name does not change. */
function credentialOf({ value }: Located): string {
  const [type, location, name] = ["type", "in", "name"].map((key) => String(memberOf(value, key)));
  if (type === "apiKey") return `${location} ${location === "header" ? name!.toLowerCase() : name}`;
  return type === "http" ? String(memberOf(value, "scheme")).toLowerCase() : type!;
}

/** The ways to satisfy one scheme. */
function waysOf(reader: Reader, name: string, scopes: readonly string[]): Access[] {
  const label = scopes.length > 0 ? `${name} (${scopes.join(", ")})` : name;
  const way = (credential: string, words = label): Access => ({
    label: words,
    needs: ["", ...scopes].map((scope) => `${credential}: ${scope}`),
  });
  const at = descend(
    reader.top,
    reader.isSwagger ? ["securityDefinitions", name] : ["components", "securitySchemes", name],
  );
  if (at.value === undefined) return [way(name)];
  const scheme = reader.resolved(at);
  const flows = flowsOf(scheme);
  return flows.length > 0 ? flows.map((flow) => way(flow, `${label} from ${flow}`)) : [way(credentialOf(scheme))];
}

export function accessOf(reader: Reader, operation: Located, inherits: boolean): Access[] {
  const owner = inherits && memberOf(operation.value, "security") === undefined ? reader.top : operation;
  const ways = itemsOf(owner, "security").flatMap((requirement) => {
    let joint = [OPEN];
    for (const [name, at] of entriesOf(requirement)) {
      const own = waysOf(
        reader,
        name,
        itemsOf(at).map((scope) => textOf(scope)),
      );
      joint = joint.flatMap((first) => own.map((second) => both(first, second)));
    }
    return joint;
  });
  return ways.length > 0 ? ways : [OPEN];
}

function both(first: Access, second: Access): Access {
  if (first === OPEN) return second;
  return { label: `${first.label} and ${second.label}`, needs: [...first.needs, ...second.needs] };
}

export function compareAccess(before: readonly Access[], after: readonly Access[], findings: Findings): void {
  const check = (direction: Direction, held: readonly Access[], asked: readonly Access[], verb: string): void => {
    for (const { label, needs } of held)
      if (!asked.some((way) => way.needs.every((need) => needs.includes(need)))) {
        findings.broken(direction, `a call with ${label} ${verb} let in`);
        findings.changed(`a call with ${label} is ${direction === "backward" ? "no longer" : "now"} let in`);
      }
  };
  check("backward", before, after, "is no longer");
  check("forward", after, before, "was not");
}
