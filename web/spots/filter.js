// The spot filter: its controls, and what they mean to the history and to live spots.
import { find, setText } from "../dom.js";
import { view } from "../view.js";
import { cleanPattern, compilePatterns } from "./call_pattern.js";

/** @import { Spot } from "../messages.js" */

export const FILTER_KEYS = /** @type {const} */ ([
  "call",
  "band",
  "kind",
  "continent",
  "snr",
  "node",
  "since",
  "until",
]);
const CHOICES = {
  band: "2200m 630m 160m 80m 60m 40m 30m 20m 17m 15m 12m 10m 6m 4m 2m 1.25m 70cm 23cm".split(" "),
  continent: ["AF", "AN", "AS", "EU", "NA", "OC", "SA"],
};
const DAY_MS = 86_400_000;

/** @param {string} key */
function controlOf(key) {
  return /** @type {HTMLInputElement | HTMLSelectElement} */ (find(`#filter-${key}`));
}

/**
 * Adds the values that a menu of the filter lacks.
 * @param {string} key
 * @param {string[]} values
 */
export function offerChoices(key, values) {
  const menu = controlOf(key);
  if (!(menu instanceof HTMLSelectElement)) return;
  const known = [...menu.options].map(({ value }) => value);
  menu.append(...values.filter((each) => !known.includes(each)).map((each) => new Option(each)));
}

export function setUpFilterControls() {
  const show = () => {
    for (const key of FILTER_KEYS) {
      offerChoices(key, [view.get(key)]);
      if (controlOf(key).value !== view.get(key)) controlOf(key).value = view.get(key);
    }
    const inUse = FILTER_KEYS.filter((key) => key !== "call" && view.get(key)).length;
    setText(find("#filter-toggle"), inUse ? `Filters (${inUse})` : "Filters");
    find("#filter-clear").hidden = !inUse && !view.get("call");
  };
  Object.entries(CHOICES).forEach(([key, values]) => offerChoices(key, values));
  for (const key of FILTER_KEYS) {
    controlOf(key).addEventListener("input", () => view.set({ [key]: controlOf(key).value }));
  }
  find("#filter-clear").onclick = () =>
    view.set(Object.fromEntries(FILTER_KEYS.map((key) => [key, ""])));
  find("#filter-toggle").onclick = () => {
    find("#filters").hidden = !find("#filters").hidden;
    find("#filter-toggle").ariaExpanded = String(!find("#filters").hidden);
  };
  view.watch(FILTER_KEYS, show);
  show();
}

/** The filter that is in the view, as a query of the history and as a test of a live spot. */
export function currentFilter() {
  const typed = cleanPattern(view.get("call"));
  const lastDayMs = Date.parse(view.get("until"));
  const terms = {
    call: !typed || /[*?]/.test(typed) ? typed : `${typed}*`,
    band: view.get("band"),
    kind: view.get("kind"),
    continent: view.get("continent"),
    node: view.get("node"),
    min_snr_db: view.get("snr"),
    since: view.get("since"),
    // To the user the last day is included.
    until: lastDayMs ? new Date(lastDayMs + DAY_MS).toISOString().slice(0, 10) : "",
  };
  const calls = compilePatterns([terms.call || "*"]);
  /** @type {(list: string, value: string | undefined) => boolean} */
  const allows = (list, value) => !list || list.split(",").includes(value ?? "");
  return {
    query: new URLSearchParams(Object.entries(terms).filter(([, value]) => value)),
    matches: (/** @type {Spot} */ spot) =>
      calls.test(spot.call) &&
      allows(terms.band, spot.band) &&
      allows(terms.kind, spot.kind) &&
      allows(terms.continent, spot.continent) &&
      (spot.heard_by ?? [spot]).some(({ node }) => allows(terms.node, node)) &&
      spot.snr_db >= Number(terms.min_snr_db || -Infinity) &&
      spot.utc >= terms.since &&
      (!terms.until || spot.utc < terms.until),
  };
}
