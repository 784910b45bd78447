import type { Issue, WireOf } from "../codec/base/index.js";
import type { CodecOptions } from "../codec/index.js";
import type { SchemaObject } from "../core/index.js";
import type { Hints, ToolDialect } from "./base/index.js";

export interface ToolOptions<Key = string> extends Omit<
  CodecOptions,
  "dialect" | "contract" | "coerce" | "topRef" | "definitionsPath" | "extendRoot" | "notJson"
> {
  /** That of `parameters`. The default is draft 2020-12, which MCP takes. A vendor's dialect makes its tools strict. */
  readonly dialect?: ToolDialect;
  /** Only these functions, by the names that they have in the code. */
  readonly only?: readonly Key[];
  /** Reads "3" as a number, and "true" as a boolean. */
  readonly coerce?: boolean;
}

export interface CallOptions {
  /** What a parameter of the type `AbortSignal` gets. */
  readonly signal?: AbortSignal;
}

export interface Tool<Result = unknown> {
  readonly name: string;
  readonly title?: string;
  readonly description?: string;
  readonly hints: Hints;
  readonly dialect: ToolDialect;
  /** The schema of the arguments, which is always that of an object. */
  readonly parameters: SchemaObject;
  /** The schema of the result. A function that returns nothing has none. */
  readonly output?: SchemaObject;
  /** What is wrong with the arguments, without calling the function. */
  readonly issuesOf: (json: unknown) => readonly Issue[];
  /** Takes the arguments as a value or as JSON text, and gives the result as JSON. Bad arguments throw a `CodecError`. */
  readonly call: (json?: unknown, options?: CallOptions) => Promise<Result>;
}

/** Tools from any number of objects, as in `{ ...hotelTools, ...mailTools }`. */
export type ToolSet = Readonly<Record<string, Tool | undefined>>;

type AnyFunction = (...args: never) => unknown;

type OrNull<Returned> = Returned extends void ? null : WireOf<Returned>;
type ResultOf<Returned> = unknown extends Returned ? unknown : [Returned] extends [void] ? undefined : OrNull<Returned>;

type FunctionKey<Source, Key extends keyof Source> = Key extends keyof typeof Object.prototype | "toJSON" | symbol
  ? never
  : NonNullable<Source[Key]> extends AnyFunction
    ? Key
    : never;

/** Types cannot see tags, so this also lists a function with `@ignore`, and one with `@rename` under its own name. */
export type Tools<Source, Only extends keyof Source = keyof Source> = {
  readonly [Key in keyof Source as Key extends Only ? FunctionKey<Source, Key> : never]: Tool<
    NonNullable<Source[Key]> extends (...args: never) => infer Returned ? ResultOf<Awaited<Returned>> : never
  >;
};
