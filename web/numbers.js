// Arithmetic that several parts of the page share.

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

/**
 * @param {ArrayLike<number>} sorted
 * @param {number} share from 0 to 1
 */
export function quantile(sorted, share) {
  return sorted[Math.round(share * (sorted.length - 1))];
}

/** @param {number} wpm */
export function ditSeconds(wpm) {
  return 1.2 / wpm;
}
