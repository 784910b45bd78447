// It strips, and checks only that the required keys are there.
import build from "fast-json-stringify";

const [string, number, integer, boolean] = ["string", "number", "integer", "boolean"].map((type) => ({ type }));
const object = (properties, required = Object.keys(properties)) => ({ type: "object", properties, required });
const array = (items) => ({ type: "array", items });

export const ORDER = object({
  id: string,
  email: string,
  placedAt: { type: "string", format: "date-time" },
  lines: array(object({ sku: string, name: string, quantity: integer, price: number })),
  // One object with the keys of both members: its manual calls `anyOf`, which runs Ajv, a last resort.
  payment: object({ kind: string, last4: string, company: string, days: number }, ["kind"]),
});
export const ROWS = array(object({ id: number, name: string, city: string, score: number, active: boolean }));

export const stringifyOrder = build(ORDER);
export const stringifyRows = build(ROWS);
