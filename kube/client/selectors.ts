import { getOwn } from "../../runtime/core/index.js";
import type { KubernetesObject } from "../resources/index.js";

/** As in the `spec.selector` of a Deployment. An empty one selects everything. */
export interface LabelSelector {
  readonly matchLabels?: Readonly<Record<string, string>>;
  readonly matchExpressions?: readonly LabelRequirement[];
}

export interface LabelRequirement {
  readonly key: string;
  readonly operator: "In" | "NotIn" | "Exists" | "DoesNotExist" | (string & {});
  readonly values?: readonly string[];
}

const NAME = "[A-Za-z\\d](?:[\\w.-]{0,61}[A-Za-z\\d])?";
const KEY = new RegExp(`^(?:[a-z\\d](?:[a-z\\d.-]{0,251}[a-z\\d])?/)?${NAME}$`);
const VALUE = new RegExp(`^(?:${NAME})?$`);

/** The selector as the server reads it, such as `app=web,tier in (a,b)`. */
export function selectorText(selector: string | LabelSelector): string {
  if (typeof selector === "string") return selector;
  const terms = requirementsOf(selector).map(({ key, operator, values = [] }) => {
    if (values.length === 0) return operator === "Exists" ? key : `!${key}`;
    if (values.length === 1) return `${key}${operator === "In" ? "=" : "!="}${values[0]}`;
    return `${key} ${operator.toLowerCase()} (${values.toSorted().join(",")})`;
  });
  return terms.join(",");
}

/** Whether the server would list `object` under this selector. */
export function matchesSelector(object: KubernetesObject, selector: LabelSelector): boolean {
  if (typeof selector === "string") throw new TypeError("matchesSelector reads no text. Give it { matchLabels }.");
  return requirementsOf(selector).every(({ key, operator, values }) => {
    const label = getOwn(object.metadata?.labels ?? {}, key);
    const isFound = label !== undefined && (!values?.length || values.includes(label));
    return isFound === (operator === "In" || operator === "Exists");
  });
}

/** A selector that is misread selects too much, and a delete by it takes too much. So every doubt is an error. */
function requirementsOf({ matchLabels, matchExpressions, ...others }: LabelSelector): LabelRequirement[] {
  const [stray] = Object.keys(others);
  if (stray !== undefined) throw new TypeError(`A label selector has no key "${stray}". Put labels under matchLabels.`);
  const requirements: LabelRequirement[] = [
    ...Object.entries(matchLabels ?? {}).map(([key, value]) => ({ key, operator: "In", values: [value] })),
    ...(matchExpressions ?? []).map((one) => ({ ...one, values: one.values ?? [] })),
  ];
  for (const requirement of requirements) {
    const fault = faultOf(requirement);
    if (fault) throw new TypeError(`In the label selector, ${JSON.stringify(requirement.key)} ${fault}.`);
  }
  return requirements;
}

function faultOf({ key, operator, values = [] }: LabelRequirement): string | undefined {
  const letters = 'at most 63 letters, digits, ".", "_" and "-"';
  if (typeof key !== "string" || !KEY.test(key)) return `must be ${letters}, after an optional "dns.name/"`;
  if (!Array.isArray(values) || values.some((value) => typeof value !== "string" || !VALUE.test(value)))
    return `has a value that no label can have. Use ${letters}`;
  if (operator === "In" || operator === "NotIn") return values.length > 0 ? undefined : `needs values for ${operator}`;
  if (operator !== "Exists" && operator !== "DoesNotExist")
    return "needs the operator In, NotIn, Exists or DoesNotExist";
  return values.length > 0 ? `takes no values with ${operator}` : undefined;
}
