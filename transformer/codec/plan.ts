import type { SchemaObject } from "../../runtime/core/index.js";
import type { Field, TypePath } from "../lower/index.js";
import type { BuiltinName, Model, Property } from "../model/index.js";

/** How values of one type get from the wire or onto it. Plans form a graph, with cycles where types recur. */
export interface Plan {
  shape: Shape;
  /** The type with the tags that reach it, for its schema. */
  readonly model: Model;
  readonly at: TypePath;
  /** Whether the two forms differ, here or anywhere below. */
  converts: boolean;
  /** The same, but for filling in defaults, which any member of a union that fits may do. */
  transforms: boolean;
  /** Whether its schema cannot judge a value in memory: it converts, or forbids an `undefined` that JSON would drop. */
  isInspected: boolean;
  /** The indexes of the user's checks for it. */
  readonly checks: readonly number[];
  /** Whether it has any, here or below. */
  isChecked: boolean;
  /** The plan for the same type in the other direction has the same. */
  readonly origin?: { readonly model: Model; readonly key: string };
  /** Whether a tag constrains the wire form itself, as `@minItems` does a `Set`'s. */
  readonly isConstrained: boolean;
}

export type Shape =
  | { readonly kind: "plain" }
  | { readonly kind: "builtin"; readonly name: BuiltinName; readonly literal?: string; readonly isDay: boolean }
  /** An array is a tuple with only a rest. */
  | {
      readonly kind: "list";
      readonly leading: readonly Plan[];
      readonly rest?: Plan;
      readonly trailing: readonly Plan[];
      readonly required: number;
      readonly isSet: boolean;
      readonly isUnique: boolean;
    }
  | {
      readonly kind: "map";
      readonly key: Plan;
      readonly value: Plan;
      readonly keys: "string" | "number" | "pairs";
      readonly hasScalarKeys: boolean;
    }
  | ObjectShape
  /** One of the user's conversions. */
  | { readonly kind: "own"; readonly index: number; readonly wire: Plan }
  | UnionShape;

export interface UnionShape {
  readonly kind: "union";
  members: readonly Plan[];
  tagged?: Tagged;
  /** Whether some members look the same on the wire, so that each is tried in turn. */
  isAmbiguous?: boolean;
}

/** The members of a union that one key tells apart, with its values for each. */
export interface Tagged {
  readonly key: string;
  readonly tags: ReadonlyMap<Plan, readonly unknown[]>;
}

export function untagged({ members, tagged }: UnionShape): Plan[] {
  return members.filter((member) => !tagged?.tags.has(member));
}

/** An object in one of its layouts. When read, an object with several layouts is a union of these. */
export interface ObjectShape {
  readonly kind: "object";
  readonly fields: readonly (Field & { readonly plan: Plan })[];
  readonly flattened: readonly { readonly property: Property; readonly plan: Plan }[];
  /** The properties that are not on the wire. One has a plan if its default or its type is needed. */
  readonly skipped: readonly { readonly property: Property; readonly key: string; readonly plan?: Plan }[];
  /** The values under any of its index signatures. */
  readonly rest?: Plan;
  /** Each signature, with the schemas of its keys unless it takes all. Those that take all come last. */
  readonly indexes: readonly { readonly keys?: readonly SchemaObject[]; readonly plan: Plan }[];
  readonly isClosed: boolean;
  /** Set where the object has other layouts, which the plan's model would accept too. */
  readonly lowerLayout?: () => SchemaObject;
}

export function childrenOf({ shape }: Plan): Plan[] {
  switch (shape.kind) {
    case "plain":
    case "builtin":
      return [];
    case "list":
      return [...shape.leading, ...(shape.rest ? [shape.rest] : []), ...shape.trailing];
    case "map":
      return [shape.key, shape.value];
    case "own":
      return [shape.wire];
    case "union":
      return [...shape.members];
    case "object":
      return [...shape.fields, ...shape.flattened, ...shape.skipped, ...shape.indexes, { plan: shape.rest }].flatMap(
        ({ plan }) => plan ?? [],
      );
  }
}

/** An object's fields on the wire, those of flattened properties included. */
export function wireFields(shape: ObjectShape): ObjectShape["fields"] {
  return [
    ...shape.fields,
    ...shape.flattened.flatMap(({ plan }) => (plan.shape.kind === "object" ? wireFields(plan.shape) : [])),
  ];
}

/** The keys that an object leaves off the wire, those of flattened properties included. */
export function skippedKeys(shape: Shape): string[] {
  if (shape.kind === "union") return shape.members.flatMap((member) => skippedKeys(member.shape));
  if (shape.kind !== "object") return [];
  return [...shape.skipped.map(({ key }) => key), ...shape.flattened.flatMap(({ plan }) => skippedKeys(plan.shape))];
}

/** Whether the two forms have the same keys, so that a copy needs only some values changed. */
export function keepsKeys({ fields, flattened, skipped, rest }: ObjectShape): boolean {
  const isUnchanged = ({ key, aliases, property }: Field): boolean => key === property.name && aliases.length === 0;
  return flattened.length + skipped.length === 0 && !rest?.converts && fields.every(isUnchanged);
}
