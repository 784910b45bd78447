import type { State } from "./state.js";

export interface Preset {
  readonly name: string;
  readonly state: State;
}

function preset(name: string, source: string, value: unknown, choices: Partial<State> = {}): Preset {
  const usual = { direction: "to-schema", dialect: "draft-2020-12", contract: "deserialize", format: "json" } as const;
  const texts = { source: source.trimStart(), value: JSON.stringify(value, null, 2) };
  return { name, state: { ...usual, root: "", ...texts, ...choices } };
}

const BASICS = `
import { schemaFor } from "schemafor";

/** Someone who can sign in. */
interface User {
  name: string;
  /** @format email */
  email: string;
  age?: number;
  role: "admin" | "member";
  joined: Date;
}

export const schema = schemaFor<User>();
`;

const CONSTRAINTS = String.raw`
import { schemaFor, type Integer, type With } from "schemafor";

/** @pattern ^[A-Z]{3}-\d{4}$ */
type Sku = string;

interface Product {
  sku: Sku;
  /** @minLength 1 @maxLength 80 */
  name: string;
  /** @exclusiveMinimum 0 */
  price: number;
  stock: With<Integer, { minimum: 0 }>;
  /** @maxItems 5 */
  tags: Set<string>;
  /**
   * Optional when read, present when written: try the other contract.
   * @default EUR
   */
  currency: "EUR" | "USD";
}

export const schema = schemaFor<Product>();
`;

const TAGGED_UNIONS = `
import { schemaFor } from "schemafor";

interface Card {
  method: "card";
  /** @pattern ^[0-9]{4}$ */
  lastDigits: string;
}

interface Transfer {
  method: "transfer";
  iban: string;
  reference?: string;
}

// A required tag keeps the members apart, so this is a oneOf.
type Payment = Card | Transfer | { method: "cash" };

export const schema = schemaFor<Payment>();
`;

const RECURSION = `
import { schemaFor } from "schemafor";

interface Tree<Value> {
  value: Value;
  children?: Tree<Value>[];
}

interface Heading {
  text: string;
  /** @integer @minimum 1 */
  page: number;
}

export const schema = schemaFor<Tree<Heading>>();
`;

const MODEL_TOOL = `
import { schemaFor } from "schemafor";

/** Looks up the weather forecast for a place. */
interface GetForecast {
  /** A city, with its country if that is in doubt. */
  place: string;
  /** @integer @minimum 1 @maximum 14 */
  days: number;
  // OpenAI requires every key, so this one becomes nullable.
  unit?: "celsius" | "fahrenheit";
}

export const tool = {
  type: "function",
  name: "get_forecast",
  strict: true,
  parameters: schemaFor<GetForecast>(),
};
`;

const CRD = `
import { customResource } from "schemafor/kube";

/** Copies a volume on a schedule. */
interface BackupSpec {
  /** @minLength 1 */
  volume: string;
  schedule: "hourly" | "daily" | "weekly";
  /** @integer @minimum 1 @maximum 90 @default 7 */
  keep?: number;
}

interface BackupStatus {
  lastRun?: Date;
}

export const Backup = customResource<BackupSpec, BackupStatus>({
  group: "storage.example.com",
  version: "v1",
  kind: "Backup",
  printerColumns: [{ name: "Schedule", jsonPath: ".spec.schedule" }],
});
`;

const SCHEMA_TO_TYPES = `
{
  "$schema": "https://json-schema.org/draft/2020-12/schema",
  "title": "Order",
  "type": "object",
  "properties": {
    "id": { "type": "string", "format": "uuid" },
    "status": { "enum": ["open", "paid", "shipped"] },
    "lines": { "type": "array", "items": { "$ref": "#/$defs/Line" } }
  },
  "required": ["id", "lines"],
  "$defs": {
    "Line": {
      "description": "One product in an order.",
      "type": "object",
      "properties": {
        "sku": { "type": "string" },
        "quantity": { "type": "integer", "minimum": 1 }
      },
      "required": ["sku", "quantity"]
    }
  }
}
`;

const OLD_ORDER = `export interface Order {
  state: "new" | "paid";
  lines: {
    sku: string;
    /** @integer @minimum 1 @maximum 99 */
    count: number;
  }[];
}
`;

const NEW_ORDER = OLD_ORDER.replace('"paid";', '"paid" | "sent";\n  note?: string;').replace("99", "9");

export const PRESETS: readonly Preset[] = [
  preset("Basics", BASICS, { name: "Ada", email: "ada@example.com", role: "admin", joined: "2024-05-01T09:30:00Z" }),
  preset("Constraints", CONSTRAINTS, { sku: "TEA-0042", name: "Sencha", price: 7.5, stock: 12, tags: ["green"] }),
  preset("Tagged unions", TAGGED_UNIONS, { method: "card", lastDigits: "4242" }),
  preset("Recursion", RECURSION, {
    value: { text: "Manual", page: 1 },
    children: [{ value: { text: "Types", page: 3 } }],
  }),
  preset("Model tool", MODEL_TOOL, { place: "Lisbon", days: 3, unit: null }, { dialect: "openai" }),
  preset(
    "CRD as YAML",
    CRD,
    {
      apiVersion: "storage.example.com/v1",
      kind: "Backup",
      metadata: { name: "photos" },
      spec: { volume: "photos", schedule: "daily" },
    },
    { dialect: "kubernetes", format: "yaml" },
  ),
  preset(
    "Schema to types",
    SCHEMA_TO_TYPES,
    { id: "0b9f6c1e-5d0a-4c3b-9a57-2f1e8d7c6b5a", lines: [{ sku: "TEA-0042", quantity: 2 }] },
    { direction: "to-types" },
  ),
  preset("Two versions", NEW_ORDER, { state: "new", lines: [] }, { direction: "compare", before: OLD_ORDER }),
];
