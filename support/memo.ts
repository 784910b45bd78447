/** Caches a one-argument function by its argument's identity. */
export function memo<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const cache = new Map<Key, Value>();
  return (key) => cached(cache, key, compute);
}

export function cached<Key, Value>(cache: Map<Key, Value>, key: Key, compute: (key: Key) => Value): Value {
  let value = cache.get(key) as Value;
  if (value === undefined && !cache.has(key)) cache.set(key, (value = compute(key)));
  return value;
}

/** Caches a function of a context and one argument, for as long as the context lives. */
export function memoIn<Context extends object, Key, Value>(
  compute: (context: Context, key: Key) => Value,
): (context: Context, key: Key) => Value {
  const caches = new WeakMap<Context, Map<Key, Value>>();
  return (context, key) => {
    let cache = caches.get(context);
    if (!cache) caches.set(context, (cache = new Map()));
    let value = cache.get(key) as Value;
    if (value === undefined && !cache.has(key)) cache.set(key, (value = compute(context, key)));
    return value;
  };
}

/** One value for each context, made on first use. */
export function perContext<Context extends object, Value>(make: () => Value): (context: Context) => Value {
  const values = new WeakMap<Context, Value>();
  return (context) => {
    let value = values.get(context);
    if (value === undefined) values.set(context, (value = make()));
    return value;
  };
}
