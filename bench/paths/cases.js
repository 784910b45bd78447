// The inputs of each path, and the right results. The types are in sources.js.

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const hex = (seed, digits) => (Math.imul(seed + 1, 0x9e3779b1) >>> 0).toString(16).padStart(digits, "0").slice(-digits);
/** As a server gets it: flat strings, and the object shapes that the parser makes. */
const parsed = (value) => JSON.parse(JSON.stringify(value));

/** Some of these need escaping. */
const NAMES = ["Desk lamp", "Oak shelf", 'Monitor, 27"', "Café table", "Wool rug", "Floor cushion", "Wall clock"];
const UNKNOWN = { internalNote: "not for clients", revision: 7 };

const wireOrder = (i, extra) =>
  parsed({
    id: `${hex(i, 8)}-${hex(i + 1, 4)}-4${hex(i + 2, 3)}-a${hex(i + 3, 3)}-${hex(i + 4, 12)}`,
    email: `customer.${i}@example.com`,
    placedAt: new Date(Date.UTC(2030, 0, 1) + i * 123_456_789),
    lines: times(5, (n) => ({
      sku: `SKU-${hex(i * 5 + n, 6)}`,
      name: NAMES[(i + n) % NAMES.length],
      quantity: 1 + ((i + n) % 9),
      price: (499 + i * 37 + n * 250) / 100,
      ...extra,
    })),
    payment:
      i % 2
        ? { kind: "card", last4: String(1000 + i), ...extra }
        : { kind: "invoice", company: `Firm ${i}`, days: 14 + (i % 30), ...extra },
    ...extra,
  });

function order(i, extra) {
  const wire = wireOrder(i, extra);
  return { ...wire, placedAt: new Date(wire.placedAt) };
}

const rows = (i, extra) =>
  parsed(
    times(20, (n) => ({
      id: i * 20 + n,
      name: NAMES[(i + n) % NAMES.length],
      city: `City ${i + n}`,
      score: (i * 31 + n * 7) / 4,
      active: (i + n) % 3 > 0,
      ...extra,
    })),
  );

const query = (i) => ({ page: 1 + i, limit: 10 + (i % 90), active: i % 2 === 0, search: `lamp ${i}` });
/** A plain object of texts, as frameworks give a query. */
const queryTexts = (i) =>
  Object.fromEntries(new URLSearchParams(String(new URLSearchParams({ ...query(i), utm_source: "mail" }))));

function faultyOrder(i) {
  const value = wireOrder(i, UNKNOWN);
  value.email = `customer.${i}.example.com`;
  value.lines[i % 5].quantity = 0;
  return value;
}

const changed = (value, changes) => changes.map((change) => ({ ...value, ...change }));
const [line] = wireOrder(0).lines;

/**
 * `input(i)` and `expected(i)` give the i-th value and its result. `gives` is the kind of that result. A contender
 * must throw on each of `rejects`, which shows that its schema has every constraint.
 */
export const CASES = {
  decodeOrder: {
    title: "an order, decoded and stripped",
    gives: "value",
    input: (i) => wireOrder(i, UNKNOWN),
    expected: (i) => order(i),
    rejects: changed(wireOrder(0), [
      { id: "1234" },
      { email: "nobody" },
      { placedAt: "May 1, 2030" },
      { lines: [{ ...line, quantity: 0 }] },
      { lines: [{ ...line, quantity: 1.5 }] },
      { lines: [{ ...line, price: -1 }] },
      { payment: { kind: "cash" } },
      { payment: { kind: "card", company: "Firm", days: 14 } },
    ]),
  },
  decodeRows: {
    title: "20 rows, decoded and stripped",
    gives: "value",
    input: (i) => rows(i, UNKNOWN),
    expected: (i) => rows(i),
    rejects: changed(rows(0)[0], [{ id: "1" }, { name: undefined }, { active: 1 }]).map((row) => [row]),
  },
  coerceQuery: {
    title: "a query of four fields, coerced and stripped",
    gives: "value",
    input: queryTexts,
    expected: query,
    rejects: changed(queryTexts(0), [{ page: "0" }, { page: "1.5" }, { page: "x" }, { limit: "101" }, { active: "x" }]),
  },
  stringifyOrder: {
    title: "the order, stripped and stringified",
    gives: "text",
    input: (i) => order(i, UNKNOWN),
    stripped: (i) => order(i),
    expected: (i) => wireOrder(i),
  },
  stringifyRows: {
    title: "the rows, stripped and stringified",
    gives: "text",
    input: (i) => rows(i, UNKNOWN),
    stripped: (i) => rows(i),
    expected: (i) => rows(i),
  },
  explainOrder: {
    title: "the order with two faults, for its issues",
    gives: "issues",
    input: faultyOrder,
    expected: (i) => ["email", `lines.${i % 5}.quantity`],
  },
};
