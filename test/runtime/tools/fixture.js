/** Sources whose `main.ts` exports sets of tools, for every compiler. */
export const FILES = {
  "hotel.ts": `
    import { EventEmitter } from "node:events";
    /** @format email */
    export type Email = string;
    export class Guest {
      constructor(public name: string, /** @skipSerializing */ public password: string) {}
      greet(): string { return this.name; }
    }
    interface Desk {
      /**
       * Wakes a guest.
       * @param hour When. @minimum 0 @maximum 23
       */
      wake(hour: number): void;
    }
    abstract class Store<Key> extends EventEmitter {
      /** Says whether it has a key. @readOnly @idempotent @openWorld false */
      has(key: Key): boolean { return key === "ada@example.com"; }
      protected inner(): void {}
    }
    export class Hotel extends Store<Email> implements Desk {
      #booked: string[] = [];
      stars = 3;
      /**
       * Books a room.
       * @param guest Who it is for.
       * @param day The first night.
       * @param nights How many.
       * @returns When it ends.
       */
      async book(guest: string, day: Date, nights = 1, signal?: AbortSignal): Promise<{ until: Date }> {
        signal?.throwIfAborted();
        this.#booked.push(guest);
        return { until: new Date(day.getTime() + nights * 86_400_000), secret: 1 } as { until: Date };
      }
      /** Finds guests. */
      find(query: { /** @minLength 1 */ prefix: string }): string[] { return this.#booked.filter((guest) => guest.startsWith(query.prefix)); }
      /**
       * # Look up a guest
       * Gives a guest, if there is one.
       * @rename get_guest
       */
      guest = (name: string) => (name === "Ada" ? new Guest(name, "hunter2") : undefined);
      wake(at: number) { if (at === 3) throw new Error("Too early."); return "not declared" as unknown as void; }
      /** Waits until it is stopped. @destructive */
      wait(signal: AbortSignal): Promise<never> { return new Promise((_, fail) => signal.addEventListener("abort", () => fail(this.stopped = signal.reason))); }
      stopped: unknown;
      /** @ignore */
      wipe(): void { this.#booked = []; }
      private audit(): void {}
      #hide(): void {}
      static open(): void {}
      get later(): () => void { return () => {}; }
      override setMaxListeners(): this { return this; }
      override toString(): string { return "hotel"; }
      [Symbol.iterator](): void {}
    }`,
  "more.ts": `
    /** Negates. */
    export default function negate(value: boolean) { return !value; }`,
  "maths.ts": `
    export { default as not } from "./more.js";
    export const PI = 3;
    export class Vector {}
    /** Adds numbers. */
    export function sum(/** The first. */ first: number, ...rest: number[]): number { return rest.reduce((a, b) => a + b, first); }
    /**
     * Scales a box.
     * @param box.width In metres. @exclusiveMinimum 0
     */
    export const scale = ({ width, by = 2 }: { width: number; by?: number }): number => width * by;
    /**
     * Moves a point.
     * @param point Where it is.
     * @param by How far.
     */
    export function move({ x }: { x: number }, by: bigint, /** @ignore */ log?: (line: string) => void) { return BigInt(x) + by; }
    /** Measures a shape. */
    export function area(shape: { kind: "dot" } | { kind: "square"; side: number }) { return shape.kind === "dot" ? 0 : shape.side ** 2; }
    /** Lies. */
    export function wrong(): { n: number } { return { n: "1" } as never; }
    /** @ignore */
    export function first<Item>(items: Item[]): Item { return items[0]!; }`,
  "main.ts": `
    import { check, conversion } from "schemafor/codec";
    import { toolsFor, toolsFor as tooled, type Tool } from "schemafor/tools";
    import { Hotel, type Email } from "./hotel.js";
    import * as maths from "./maths.js";
    export const instance = new Hotel();
    export const hotel = toolsFor(instance);
    export const module = tooled(maths);
    export const forOpenAi = toolsFor(new Hotel(), { dialect: "openai", only: ["book", "find"] });
    export const forAnthropic = toolsFor(new Hotel(), { dialect: "anthropic", only: ["book"] });
    export const forGemini = toolsFor(new Hotel(), { dialect: "gemini", only: ["book"] });

    class Box<Item> {
      /** Echoes. */
      echo(item: Item): Item | Promise<Item> { return item; }
    }
    export const box = toolsFor(new Box<Email>());
    /** Takes the first. */
    function head<Item>(items: Item[]): Item | undefined { return items[0]; }
    const { sum } = maths;
    export const object = toolsFor({
      head: head<Email>,
      bound: instance.find.bind(instance),
      /** Adds up. */
      total: sum,
      /** Takes odd names. */
      odd(constructor?: string, toString?: number) { return [typeof constructor, typeof toString]; },
    });

    class Till {
      /**
       * Pays.
       * @param cents How much. @maximum 100
       * @destructive
       */
      pay(cents: number, note = "none") { return note + cents; }
      /** Empties. @ignore */
      drop() {}
    }
    class Shop extends Till {
      /** Pays, and logs. @deprecated Use a card. */
      override pay(cents: number, note?: string) { return super.pay(cents, note); }
      /** Empties, and logs. */
      override drop() {}
      readonly tools = toolsFor<Shop>(this);
    }
    export const shop = toolsFor(new Shop());
    const logged = <Args extends unknown[], Result>(run: (...args: Args) => Result) => async (...args: Args) => run(...args);
    type Remote<Api> = { [Key in keyof Api]: Api[Key] extends (...args: infer Args) => infer Result ? (...args: Args) => Promise<Result> : never };
    const till = new Till();
    export const wrapped = toolsFor({ pay: logged(till.pay), drop: logged(till.drop) });
    export const remote = toolsFor(till as unknown as Remote<Till>);
    export const frozen = toolsFor(instance as Readonly<Hotel>);
    interface Query { /** @default 10 */ size: number }
    export const paging = toolsFor({
      /**
       * Pages.
       * @param query.size How many.
       */
      page: (query: Query) => query.size,
      /** Counts. */
      count: (options: { n?: number } = { n: 4 }) => options.n,
    });

    class Money { constructor(readonly cents: number) {} add() {} }
    interface Span { from: number; to: number }
    export const own = toolsFor(
      { /** Doubles. */ twice: (price: Money) => new Money(price.cents * 2), /** Measures. */ length: (span: Span) => span.to - span.from },
      {
        conversions: [conversion<Money, string>({ decode: (text) => new Money(+text), encode: ({ cents }) => String(cents), is: (value) => value instanceof Money })],
        checks: [check<Span>(({ from, to }) => (from < to ? undefined : "must end after it begins"))],
      },
    );

    class Entity { id = "1"; private secret = "s"; constructor(protected salt = "s") {} }
    class Bag extends Entity { [key: string]: unknown; }
    type Open = { [key: string]: unknown };
    const bag = Object.assign(new Bag(), { more: 1 });
    export const bags = toolsFor({
      /** Gives bags. */
      all: (): [Bag, Entity & Open, Readonly<Bag>, Pick<Entity, "id"> & Open, Bag | Open] => [bag, bag, bag, bag, bag],
      /** Gives a record. */
      byName: (): Record<string, Entity> => ({ secret: bag }),
    });

    const typed: [Tool<{ until: string }>, Tool<undefined>, Tool<string[]>] = [hotel.book, hotel.wake, forOpenAi.find];
    // @ts-expect-error
    forOpenAi.wake, typed;
    // @ts-expect-error
    hotel.stars;`,
};
