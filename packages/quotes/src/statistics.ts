/** The value below which the share `p` of the finite `values` lies, interpolated; NaN if there are none. */
export function quantile(values: readonly number[], p: number): number {
  if (values.length === 1) return Number.isFinite(values[0]) ? values[0] : NaN;
  const sorted = new Float64Array(values.filter(Number.isFinite)).sort();
  if (sorted.length === 0) return NaN;
  const position = p * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (position % 1) * (sorted[Math.ceil(position)] - below);
}

/** The median of the finite `values`; NaN if there are none. */
export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

/** The least and the greatest of `values`, passing over NaN. */
export function extent(values: readonly number[]): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  // An iterator would allocate each number.
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  return [least, greatest];
}

/** The median slope between points half the list apart (Theil, 1950). The points are in order of x. */
export function robustSlope(x: readonly number[], y: readonly number[]): number {
  const gap = Math.ceil(x.length / 2);
  return median(x.slice(gap).map((far, i) => (y[i + gap] - y[i]) / (far - x[i])));
}

/** How many of `items` pass `test`. */
export function count<Item>(items: readonly Item[], test: (item: Item) => unknown): number {
  let passed = 0;
  for (let i = 0; i < items.length; i++) if (test(items[i])) passed++;
  return passed;
}

/** `items` by their key, in order of first appearance. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The longest of `lists`; the first, if several are as long. */
export function longest<Item>(lists: Iterable<Item[]>): Item[] {
  let best: Item[] = [];
  for (const list of lists) if (list.length > best.length) best = list;
  return best;
}

/** At most `size` of `items`, evenly spread. */
export function sample<Item>(items: readonly Item[], size: number): readonly Item[] {
  return items.length <= size ? items : sampleIndices(items.length, size).map((i) => items[i]);
}

/** At most `size` of the indices below `length`, evenly spread. */
export function sampleIndices(length: number, size: number): number[] {
  const taken = Math.min(length, size);
  return Array.from({ length: taken }, (_, i) => Math.floor((i * length) / taken));
}

/** `compute`, run once for each distinct key. */
export function memoised<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const value = known.get(key);
    if (value !== undefined || known.has(key)) return value as Value;
    const computed = compute(key);
    known.set(key, computed);
    return computed;
  };
}
