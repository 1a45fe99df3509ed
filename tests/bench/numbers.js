// Sums and quantiles.

export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** NaN if the whole is 0. */
export const percent = (part, whole) => (100 * part) / whole;

/** The value that the given share of all values does not exceed; NaN if there are none. */
export function quantile(values, share) {
  const sorted = [...values].sort((a, b) => a - b);
  return sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)] ?? NaN;
}

export const median = (values) => quantile(values, 0.5);

/**
 * The lowest x from which y stays at or under the limit, by straight lines between the points.
 * They are sorted by x. Infinite if the limit is not crossed within them.
 */
export function crossing(points, limit) {
  const index = points.findLastIndex(({ y }) => y > limit);
  if (index < 0) return -Infinity;
  if (index === points.length - 1) return Infinity;
  const [over, under] = points.slice(index);
  return over.x + ((under.x - over.x) * (over.y - limit)) / (over.y - under.y);
}
