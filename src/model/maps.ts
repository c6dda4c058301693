/** The value under a key, made and stored the first time that it is asked for. */
export function memo<K, V>(
  map: { get(key: K): V | undefined; has(key: K): boolean; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as V;
  const value = make();
  map.set(key, value);
  return value;
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

/** Gives each owner a table of its own, which goes when the owner does. */
export function tablePerOwner<K extends object, V>(): (owner: object) => WeakMap<K, V> {
  const tables = new WeakMap<object, WeakMap<K, V>>();
  return (owner) => memo(tables, owner, () => new WeakMap());
}
