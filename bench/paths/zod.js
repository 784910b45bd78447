import * as z from "zod";

/** Without `strict`, a schema that cannot be compiled would be interpreted in silence. */
const compile = (schema) => z.compile(schema, { strict: true });

const orderWith = (placedAt) =>
  z.object({
    id: z.uuid(),
    email: z.email(),
    placedAt,
    lines: z.array(z.object({ sku: z.string(), name: z.string(), quantity: z.int().min(1), price: z.number().min(0) })),
    payment: z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("card"), last4: z.string() }),
      z.object({ kind: z.literal("invoice"), company: z.string(), days: z.number() }),
    ]),
  });

const wireOrder = compile(orderWith(z.iso.datetime({ offset: true }).transform((text) => new Date(text))));
// Only parsing is compiled, so a second schema writes faster than `encode` would.
const order = compile(orderWith(z.date()));
const rows = compile(
  z.array(z.object({ id: z.number(), name: z.string(), city: z.string(), score: z.number(), active: z.boolean() })),
);
// Compiled, `preprocess` is several times as fast as `z.coerce`, and `enum` no slower than `z.stringbool`.
const query = compile(
  z.object({
    page: z.preprocess(Number, z.int().min(1)),
    limit: z.preprocess(Number, z.int().min(1).max(100)),
    active: z.enum(["true", "false"]).transform((text) => text === "true"),
    search: z.string(),
  }),
);

export const decodeOrder = (value) => wireOrder.parse(value);
export const decodeRows = (value) => rows.parse(value);
export const coerceQuery = (value) => query.parse(value);
export const stringifyOrder = (value) => JSON.stringify(order.parse(value));
export const stringifyRows = (value) => JSON.stringify(rows.parse(value));
export const explainOrder = (value) => wireOrder["~standard"].validate(value).issues;
