// What of a result reaches the model: what `toJSON()` gives, and no private field.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linkedProject, tsconfig } from "../../helpers/cli.js";
import { compile } from "../../helpers/compile.js";
import { validatorOf } from "../../helpers/judge.js";

const DECLARATIONS = `
  import { conversion } from "schemafor/codec";
  import { toolsFor } from "schemafor/tools";
  const day = new Date(0);
  class Card { constructor(public number: string) {} toJSON() { return { number: "*" + this.number.slice(-2) }; } }
  class Money { #cents = 150; toJSON() { return (this.#cents / 100).toFixed(2); } }
  class Masked { constructor(public number: string) {} toJSON(): Masked { return new Masked("*" + this.number.slice(1)); } }
  class Spread { number = "1234"; private pin = "s"; toJSON() { return { ...this, number: "*34" }; } }
  class Rest { id = "1"; hash = "s"; toJSON() { const { hash, ...rest } = this; return rest; } }
  interface Stamped { /** @rename made_at */ at: Date; price: Money; /** @skipSerializing */ hash: string }
  class Receipt { toJSON(): Stamped { return { at: day, price: money, hash: "s", more: "s" } as Stamped; } }
  class Wrapper { toJSON() { return card; } }
  class Moment { toJSON() { return day; } }
  class Keyed { toJSON(key: string) { return "at " + key; } }
  class Maybe { toJSON(): string | undefined { return undefined; } }
  class Draft { constructor(public id: string, private pin = "s") {} toJSON(): this | null { return this.id ? this : null; } }
  class Counted { n = 0; toJSON() { return ++this.n; } }
  class Tree { constructor(private below: Tree[]) {} toJSON(): { below: Tree[] } { return { below: this.below }; } }
  class Cards extends Array<Card> {}
  class Tags extends Set<string> {}
  class Day extends Date {}
  class Coin { cents = 5; toJSON() { return "coin"; } }
  class Wallet { #card = card; #owner = "Ada"; get card() { return this.#card; } get owner() { return this.#owner; } }
  const card = new Card("1234"), money = new Money();

  class Account { id = "1"; private secret = "s"; protected salt = "s"; private load() {} }
  class Admin extends Account { level = 2; }
  class Lazy { id!: string; private secret = "s"; }
  class Bag { [key: string]: unknown; }
  class Token { id = "1"; secret = "shown"; scope = "all"; }
  class Cat { kind = "cat" as const; private name = "s"; }
  class Dog { kind = "dog" as const; name = "Rex"; }
  type Open = Record<string, unknown>;
  type Numbers = { number: string }[];
  const account = new Account();`;

const [CARD, EPOCH, ID] = [{ number: "*34" }, "1970-01-01T00:00:00.000Z", { id: "1" }];

/** A result's type, its value, and what the model gets. */
const WRITTEN = [
  ["Card", "card", CARD],
  ["Money", "money", "1.50"],
  ["Readonly<Card>", "card", CARD],
  ["Card & { id: string }", 'Object.assign(new Card("1234"), { id: "1" })', CARD],
  ["Masked", 'new Masked("12")', { number: "*2" }],
  ["Spread", "new Spread()", CARD],
  ["Rest", "new Rest()", ID],
  ["Draft[]", '[new Draft("1"), new Draft("")]', [ID, null]],
  ["Receipt", "new Receipt()", { made_at: EPOCH, price: "1.50" }],
  ["Wrapper", "new Wrapper()", CARD],
  ["Moment", "new Moment()", EPOCH],
  ["{ a: Keyed; b: Keyed[] }", "({ a: new Keyed(), b: [new Keyed()] })", { a: "at a", b: ["at 0"] }],
  ["{ a?: Maybe }", "({ a: new Maybe() })", {}],
  ["Counted | null", "new Counted()", 1],
  ["Tree", "new Tree([new Tree([])])", { below: [{ below: [] }] }],
  ["[Cards, Tags, Day]", '[Cards.from([card]), new Tags(["a"]), new Day(0)]', [[CARD], ["a"], EPOCH]],
  ["[Card, ...Money[], Date]", "[card, money, day]", [CARD, "1.50", EPOCH]],
  ["Set<Card>", "new Set([card])", [CARD]],
  ["Map<string, Card>", 'new Map([["a", card]])', { a: CARD }],
  ["Map<Card, Money>", "new Map([[card, money]])", [[CARD, "1.50"]]],
  ["Record<string, Card[]>", "({ a: [card] })", { a: [CARD] }],
  ["Pick<Wallet, 'card' | 'owner'>", "new Wallet()", { card: CARD, owner: "Ada" }],
  ["{ /** @flatten */ card: Card; id: string }", '({ card, id: "1" })', { ...CARD, ...ID }],
  ["{ /** @with string */ price: Money }", "({ price: money })", { price: "1.50" }],
  ["{ /** @with Numbers */ all: Card[] }", "({ all: [card] })", { all: [CARD] }],
  ["{ /** @with string */ at: Date }", "({ at: day })", { at: EPOCH }],
  ["(Card | Money | Date | Buffer | null)[]", '[card, money, day, Buffer.from("a"), null]', [CARD, "1.50", EPOCH, "YQ==", null]],
  ["(Coin | Money)[]", "[new Coin(), money]", ["5c", "1.50"]],
  ["({ number: string } | Card)[]", '[card, { number: "1" }]', [CARD, { number: "1" }]],
  ["Open | Card", "card", CARD],
  ["Open | { card: Card }", "({ card })", { card: CARD }],
  ["{ a: Card } | { b: Card }", "({ a: card, b: card })", { a: CARD, b: CARD }],
  ['({ k: 1; v: Card } | { k: 2; v: { number: string } })[]', "[{ k: 1, v: card }, { k: 2, v: card }]", [{ k: 1, v: CARD }, { k: 2, v: { number: "1234" } }]],
]; // prettier-ignore

const PRIVATE = [
  ["Account | Open", "account", ID],
  ["Open | Account", "account", ID],
  ["Account | object", "account", ID],
  ["Account | Bag", "account", ID],
  ["Bag | Account", "account", ID],
  ["Admin | Open", "new Admin()", { ...ID, level: 2 }],
  ["Lazy | Open", "new Lazy()", {}],
  ["Readonly<Account> | Open", "account", ID],
  ["Pick<Account, 'id'> | Open", "account", ID],
  ["Account | Open", "structuredClone(account)", ID],
  ["Open | { all: Account[] }", "({ all: [account] })", { all: [ID] }],
  ["unknown[] | Account[]", "[account]", [ID]],
  ["Map<string, object> | Map<string, Account>", 'new Map([["a", account]])', { a: ID }],
  ["{ /** @flatten */ account: Account; [key: string]: unknown }", "({ account })", ID],
  ['{ /** @schema { "type": "object", "additionalProperties": true } */ a: Account }', "({ a: account })", { a: ID }],
  ["{ id: string; secret?: string } | Account", "account", ID],
  // These only share a name with a private member.
  ["Account | Open", '({ secret: "shown" })', { secret: "shown" }],
  ["Account | Open", '({ id: "1", load: 2 })', { ...ID, load: 2 }],
  ["Account | { id: string; secret: string }", '({ id: "1", secret: "shown" })', { ...ID, secret: "shown" }],
  ["Account | Token", "new Token()", { ...ID, secret: "shown", scope: "all" }],
  ["(Cat | Dog | Open)[]", "[new Cat(), new Dog()]", [{ kind: "cat" }, { kind: "dog", name: "Rex" }]],
]; // prettier-ignore

const BROKEN = [
  ["Card", 'Object.assign(new Card("1234"), { toJSON: () => ({ number: 1 }) }) as never', /number.*must be a string/],
  ["Card", 'Object.assign(new Card("1234"), { toJSON() { throw new Error("Locked."); } }) as never', /Locked/],
  ["Tree", "{ const all: Tree[] = []; all.push(new Tree(all)); return all[0]!; }", /deep|cyclic/],
];

const rows = [...WRITTEN, ...PRIVATE, ...BROKEN];
const SOURCE = `${DECLARATIONS}
      export const tools = toolsFor({ ${rows.map(([type, value], i) => `\n/** Gives. */ t${i}: (): ${type.replaceAll("/**", "\n/**")} => ${value}`)} }, {
        conversions: [conversion<Coin, string>({ decode: () => new Coin(), encode: ({ cents }) => cents + "c", is: (value) => value instanceof Coin })],
      });
      export { card, account };`;
const built = compile({ "main.ts": SOURCE }, { compilerOptions: { types: ["node"] } });
const { tools, card, account } = built.errors.length === 0 ? built.load() : {};

test("it compiles", () => assert.equal([...built.typeErrors, ...built.errors], []));

for (const [i, [type, value, expected]] of rows.entries()) {
  test(`${type} from ${value}`, async () => {
    const tool = tools[`t${i}`];
    if (expected instanceof RegExp) return assert.match(await tool.call({}).catch(String), expected);
    assert.equal(await tool.call({}), expected);
    assert.ok(validatorOf(tool.output)(expected));
  });
}

test("the function's own objects are left as they were", () => {
  assert.equal([card.number, Object.keys(account)], ["1234", ["id", "secret", "salt"]]);
});

test("TypeScript 7 gives the same results", () => {
  const expected = [...WRITTEN, ...PRIVATE].map((row) => row[2]);
  const show = `import { tools } from "./out/main.js";
    console.log(JSON.stringify(await Promise.all(Object.values(tools).slice(0, ${expected.length}).map((tool) => tool.call({})))));`;
  const files = { "src/main.ts": SOURCE, "show.js": show, "tsconfig.json": tsconfig({ types: ["node"] }) };
  const project = linkedProject("typescript7", files, ["@types/node"]);
  project.run("schemafor", "build");
  assert.equal(JSON.parse(project.run("node", "show.js")), expected);
});

test.run();
