/** Returns `compute`, made to run only once for each key. */
export function memoized<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => getOrAdd(known, key, compute);
}

/** The value that `map` has for `key`. One that is missing is computed and added. */
export function getOrAdd<Key, Value>(map: Map<Key, Value>, key: Key, compute: (key: Key) => NoInfer<Value>): Value {
  let value = map.get(key) as Value;
  if (value === undefined && !map.has(key)) map.set(key, (value = compute(key)));
  return value;
}
