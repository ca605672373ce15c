/** A figure that counts the items for which `fault` finds nothing. It holds if all pass, or at least the share `needed`. */
export function tally(figure, items, fault, needed = 1) {
  const details = items.flatMap((item) => {
    const found = item.error ?? fault(item);
    return found ? [`${item.name}: ${found}`] : [];
  });
  const passed = items.length - details.length;
  return {
    figure,
    value: `${passed}/${items.length}`,
    ok: items.length > 0 && passed >= needed * items.length,
    details,
  };
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Such as "2 different, 5 equivalent". */
export function countsOf(items, key) {
  const values = items.map((item) => item[key]).sort();
  return [...new Set(values)].map((value) => `${values.filter((one) => one === value).length} ${value}`).join(', ');
}
