/** How a type of yours is written, and read back. `Wire` may be any type that a codec can handle. */
export interface Conversion<T, Wire> {
  /** Gets a valid `Wire`. What it throws becomes an issue. */
  decode(wire: Wire): T;
  encode(value: T): Wire;
  /** Whether a value is a `T`. The default is that it has the class that comes back from a round trip. */
  is?(value: unknown): boolean;
}

/** Teaches a codec a type: `codecFor<Order>({ conversions: [conversion<Decimal, string>({ decode, encode })] })`. */
export function conversion<T, Wire>(functions: Conversion<T, Wire>): Conversion<T, Wire> {
  return functions;
}
