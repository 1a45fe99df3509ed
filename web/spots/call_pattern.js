// Patterns of calls, where * stands for any letters and ? for one.

const MAX_LENGTH = 15;

/** @param {string} typed */
export function cleanPattern(typed) {
  const letters = typed.toUpperCase().replace(/[^A-Z\d/*?]/g, "");
  return letters.replace(/\*+/g, "*").slice(0, MAX_LENGTH);
}

/** @param {string[]} patterns that are clean; a call may match any of them */
export function compilePatterns(patterns) {
  return new RegExp(`^(?:${patterns.join("|").replaceAll("?", ".").replaceAll("*", ".*")})$`);
}

/**
 * DL or 3Y0 is no whole call, so as it stands it would never match.
 * @param {string} pattern that is clean
 */
export function widenPrefix(pattern) {
  return /[*?]|.\d[A-Z]/.test(pattern) ? pattern : cleanPattern(`${pattern}*`);
}
