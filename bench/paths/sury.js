// Sury stops at the first fault, so it cannot list an order's issues.
import * as S from "sury";

const count = S.integer.with(S.gte, 1);
const orderWith = (placedAt) =>
  S.schema({
    id: S.uuid,
    email: S.email,
    placedAt,
    lines: S.array({ sku: S.string, name: S.string, quantity: count, price: S.number.with(S.gte, 0) }),
    payment: S.union([
      { kind: "card", last4: S.string },
      { kind: "invoice", company: S.string, days: S.number },
    ]),
  });
const rows = S.array({ id: S.number, name: S.string, city: S.string, score: S.number, active: S.boolean });
const fromText = (schema) => S.string.with(S.to, schema);

export const decodeOrder = S.parseOrThrow(orderWith(S.isoDateTime.with(S.to, S.date)));
export const decodeRows = S.parseOrThrow(rows);
export const coerceQuery = S.parseOrThrow(
  S.schema({
    page: fromText(count),
    limit: fromText(count.with(S.lte, 100)),
    active: fromText(S.boolean),
    search: S.string,
  }),
);
// `encodeOrThrow` checks the constraints, and trusts the value's types.
export const stringifyOrder = S.encodeOrThrow(orderWith(S.date), S.jsonString);
export const stringifyRows = S.encodeOrThrow(rows, S.jsonString);
