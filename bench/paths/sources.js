// The contenders that are built from types.

const SHARED = `
type Payment = { kind: "card"; last4: string } | { kind: "invoice"; company: string; days: number };
interface Row { id: number; name: string; city: string; score: number; active: boolean }`;

export const SCHEMAFOR_SOURCE = `import { codecFor } from "schemafor/codec";
${SHARED}
interface Line {
  sku: string;
  name: string;
  /** @integer @minimum 1 */
  quantity: number;
  /** @minimum 0 */
  price: number;
}
interface Order {
  /** @format uuid */
  id: string;
  /** @format email */
  email: string;
  placedAt: Date;
  lines: Line[];
  payment: Payment;
}
interface Query {
  /** @integer @minimum 1 */
  page: number;
  /** @integer @minimum 1 @maximum 100 */
  limit: number;
  active: boolean;
  search: string;
}

const order = codecFor<Order>({ unknownKeys: "strip" });
const rows = codecFor<Row[]>({ unknownKeys: "strip" });
const query = codecFor<Query>({ unknownKeys: "strip", coerce: true });

export const decodeOrder = order.decode, decodeRows = rows.decode, coerceQuery = query.decode;
export const stringifyOrder = order.stringify, stringifyRows = rows.stringify;
export const explainOrder = (value: unknown) => order.tryDecode(value).issues;`;

/** typia strips by cloning, since its `prune` changes the input. It makes no `Date` from a text, so that is done here. */
export const TYPIA_SOURCE = `import typia, { type tags } from "typia";
${SHARED}
type Count = number & tags.Type<"int32"> & tags.Minimum<1>;
interface Line { sku: string; name: string; quantity: Count; price: number & tags.Minimum<0> }
interface Order<Time> {
  id: string & tags.Format<"uuid">; email: string & tags.Format<"email">; placedAt: Time; lines: Line[]; payment: Payment;
}
type WireOrder = Order<string & tags.Format<"date-time">>;
interface Query { page: Count; limit: Count & tags.Maximum<100>; active: boolean; search: string }

const cloneOrder = typia.misc.createAssertClone<WireOrder>();
export function decodeOrder(value: unknown) {
  const { id, email, placedAt, lines, payment } = cloneOrder(value);
  return { id, email, placedAt: new Date(placedAt), lines, payment };
}
export const decodeRows = typia.misc.createAssertClone<Row[]>();

// typia reads a query through the methods of URLSearchParams. A real one would cost more than the decoding.
class Params {
  size = 1;
  constructor(private texts: Record<string, string>) {}
  get(key: string) { return this.texts[key] ?? null; }
  getAll(key: string) { return key in this.texts ? [this.texts[key]] : []; }
}
const readQuery = typia.http.createAssertQuery<Query>();
export const coerceQuery = (texts: Record<string, string>) => readQuery(new Params(texts));

export const stringifyOrder = typia.json.createAssertStringify<Order<Date>>();
export const stringifyRows = typia.json.createAssertStringify<Row[]>();

const validateOrder = typia.createValidate<WireOrder>();
export const explainOrder = (value: unknown) => (validateOrder(value) as typia.IValidation.IFailure).errors;
export const pathOf = ({ path }: { path: string }) => path.match(/\\w+/g)!.slice(1).join(".");`;
