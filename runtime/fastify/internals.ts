// What Fastify keeps under symbols that it does not export.

const keys = new Map<string, symbol>();

export function internal<Value>(holder: object, description: string): Value {
  let key = keys.get(description);
  // Another copy of Fastify has symbols of its own.
  if (!key || !(key in holder)) keys.set(description, (key = keyOf(holder, description)));
  return Reflect.get(holder, key) as Value;
}

function keyOf(start: object, description: string): symbol {
  for (let holder: object | null = start; holder; holder = Object.getPrototypeOf(holder) as object | null) {
    const key = Object.getOwnPropertySymbols(holder).find((symbol) => symbol.description === description);
    if (key) return key;
  }
  throw new Error(
    `schemafor/fastify was tested with Fastify 5, and cannot find this version's ${description}. Install fastify@5.`,
  );
}
