import type { SchemaObject } from "../../core/index.js";
import type { Failure } from "./issue.js";

export type Result<T> = { readonly value: T; readonly issues?: undefined; readonly hasMore?: undefined } | Failure;

/** The JSON that stands for a `T`, as far as types can tell. They know nothing of tags and conversions. */
export type WireOf<T> = unknown extends T
  ? T
  : T extends string | number | boolean | null | undefined | { size: number; type: string; arrayBuffer(): unknown }
    ? T
    : T extends Date | RegExp | Uint8Array | bigint | { href: string; toJSON(): string }
      ? string
      : T extends ReadonlyMap<infer Key, infer Value>
        ? [Key] extends [string | number]
          ? { [key: string]: WireOf<Value> }
          : [WireOf<Key>, WireOf<Value>][]
        : T extends ReadonlySet<infer Item>
          ? WireOf<Item>[]
          : T extends readonly (infer Item)[]
            ? Item[] extends T
              ? WireOf<Item>[]
              : { [Key in keyof T]: WireOf<T[Key]> }
            : T extends { toJSON(): infer Written }
              ? Written
              : { [Key in keyof T]: WireOf<T[Key]> };

/** Standard Schema, version 1. */
export interface Validating<T, Input = unknown> {
  readonly version: 1;
  readonly vendor: string;
  readonly types?: { readonly input: Input; readonly output: T };
  readonly validate: (value: unknown) => Result<T>;
}

/** With Standard JSON Schema. */
export interface StandardProperties<T, Input = unknown> extends Validating<T, Input> {
  /** For the targets draft-2020-12, draft-07 and openapi-3.0. */
  readonly jsonSchema: Readonly<
    Record<"input" | "output", (options: { readonly target: string }) => Record<string, unknown>>
  >;
}

export interface Standard<Input, Output> {
  readonly "~standard": StandardProperties<Output, Input>;
}

/** Its functions need no `this`, and never change their input. Those that throw, throw a `CodecError`. */
export interface Decoder<T, Wire = WireOf<T>> {
  readonly decode: (json: unknown) => T;
  readonly tryDecode: (json: unknown) => Result<T>;
  /** Reads a string as JSON text, and decodes anything else. */
  readonly parse: (input: unknown) => T;
  /** A bare Standard Schema whose input has the wire's type. */
  readonly standard: { readonly "~standard": Validating<T, Wire> };
  readonly "~standard": Validating<T>;
}

/** A decoder that also writes, and has its type's schemas. */
export interface Codec<T, Wire = WireOf<T>> extends Decoder<T, Wire> {
  readonly schema: SchemaObject;
  /** `Cast` is only inferred, so that the result may be cast to what tags have made of the wire form. */
  readonly encode: <Cast = never>(value: T) => Wire | Cast;
  readonly stringify: (value: T) => string;
  /** Whether a value in memory is a `T`, constraints included. */
  readonly is: (value: unknown) => value is T;
  readonly standard: Standard<Wire, T>;
  /** A Standard Schema for a `T` that is sent as it is, without `encode`, as an MCP tool's result is. */
  readonly output: Standard<T, T>;
  readonly "~standard": StandardProperties<T>;
}
