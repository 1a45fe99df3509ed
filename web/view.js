// What is being looked at. It lives in the URL's fragment, so that it can be bookmarked and shared.

// Browsers refuse a page that rewrites its URL many times a second.
const WRITE_DELAY_MS = 350;
const MAX_VALUE_LENGTH = 100;

/**
 * @typedef {"receiver" | "low" | "high" | "station" | "tab" | "hours" | FilterKey} Key
 * @typedef {"call" | "band" | "kind" | "continent" | "snr" | "node" | "since" | "until"} FilterKey
 */

let values = new URLSearchParams(location.hash.slice(1));
let writeTimer = 0;
/** @type {{ keys: readonly Key[], listener: () => void }[]} */
const watchers = [];

/** @param {URLSearchParams} next */
function adopt(next) {
  const previous = values;
  values = next;
  for (const { keys, listener } of watchers) {
    if (keys.some((key) => previous.get(key) !== next.get(key))) listener();
  }
}

export const view = {
  /** @param {Key} key */
  get: (key) => (values.get(key) ?? "").slice(0, MAX_VALUE_LENGTH),

  /**
   * NaN if it is absent.
   * @param {Key} key
   */
  number: (key) => Number(values.get(key) || NaN),

  /** @param {Partial<Record<Key, string | number>>} changes where "" removes a key */
  set(changes) {
    const next = new URLSearchParams(values);
    for (const [key, value] of Object.entries(changes)) {
      if (value === "") next.delete(key);
      else next.set(key, String(value));
    }
    writeTimer ||= setTimeout(() => {
      writeTimer = 0;
      history.replaceState(null, "", String(values) ? `#${values}` : location.pathname);
    }, WRITE_DELAY_MS);
    adopt(next);
  },

  /**
   * @param {readonly Key[]} keys
   * @param {() => void} listener
   */
  watch(keys, listener) {
    watchers.push({ keys, listener });
  },
};

addEventListener("hashchange", () => adopt(new URLSearchParams(location.hash.slice(1))));
