/** How many leading items of a sorted list pass the test. */
export function countBelow<T>(items: ArrayLike<T>, below: (item: T) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (below(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
