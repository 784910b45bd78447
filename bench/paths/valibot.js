import * as v from "valibot";

const orderWith = (placedAt) =>
  v.object({
    id: v.pipe(v.string(), v.uuid()),
    email: v.pipe(v.string(), v.email()),
    placedAt,
    lines: v.array(
      v.object({
        sku: v.string(),
        name: v.string(),
        quantity: v.pipe(v.number(), v.integer(), v.minValue(1)),
        price: v.pipe(v.number(), v.minValue(0)),
      }),
    ),
    payment: v.variant("kind", [
      v.object({ kind: v.literal("card"), last4: v.string() }),
      v.object({ kind: v.literal("invoice"), company: v.string(), days: v.number() }),
    ]),
  });

const wireOrder = orderWith(v.pipe(v.string(), v.isoTimestamp(), v.toDate()));
const order = orderWith(v.date());
const rows = v.array(
  v.object({ id: v.number(), name: v.string(), city: v.string(), score: v.number(), active: v.boolean() }),
);
const query = v.object({
  page: v.pipe(v.string(), v.toNumber(), v.integer(), v.minValue(1)),
  limit: v.pipe(v.string(), v.toNumber(), v.integer(), v.minValue(1), v.maxValue(100)),
  active: v.pipe(
    v.picklist(["true", "false"]),
    v.transform((text) => text === "true"),
  ),
  search: v.string(),
});

export const decodeOrder = v.parser(wireOrder);
export const decodeRows = v.parser(rows);
export const coerceQuery = v.parser(query);
export const stringifyOrder = (value) => JSON.stringify(v.parse(order, value));
export const stringifyRows = (value) => JSON.stringify(v.parse(rows, value));
export const explainOrder = (value) => v.safeParse(wireOrder, value).issues;
export const pathOf = (issue) => v.getDotPath(issue);
