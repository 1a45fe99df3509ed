// A plot for each band of how many spots it has had over time.
import { create, find, setText } from "../dom.js";
import { formatDayAndTime, plural, sentence } from "../format.js";
import { getJson } from "../link.js";
import { view } from "../view.js";

/** @import { Parts } from "../main.js" */
/** @import { Activity } from "../messages.js" */

/** The seconds in a bar, for each span in hours. */
const STEPS_S = new Map([
  [1, 60],
  [6, 300],
  [24, 1200],
  [168, 10_800],
  [720, 43_200],
]);
const DEFAULT_HOURS = 1;
const REFRESH_MS = 15_000;
const AXIS_LABELS = 4;

/** @param {Parts} parts */
export function setUpActivity({ link, tabs, receivers }) {
  const span = find("#activity-hours", HTMLSelectElement);
  let latest = 0;

  async function refresh() {
    const hours = STEPS_S.has(view.number("hours")) ? view.number("hours") : DEFAULT_HOURS;
    span.value = String(hours);
    if (tabs.current !== "activity" || document.hidden || !receivers.status) return;
    const stepMs = 1000 * (STEPS_S.get(hours) ?? 0);
    const count = (hours * 3_600_000) / stepMs;
    const firstMs = (Math.floor(Date.parse(receivers.status.utc) / stepMs) - count + 1) * stepMs;
    const since = `${new Date(firstMs).toISOString().slice(0, 19)}Z`;
    const query = new URLSearchParams({ since, step_s: String(stepMs / 1000) });
    const mine = ++latest;
    const answer = await getJson("api/activity", query).catch((error) => error);
    if (mine !== latest) return;
    const failed = answer instanceof Error;
    const plots = failed ? [] : plotBands(answer, { firstMs, stepMs, count });
    find("#plots").replaceChildren(...plots);
    const empty = failed ? sentence(answer.message) : "There were no spots in this time.";
    setText(find("#activity .empty"), plots.length > 0 ? "" : empty);
  }

  span.addEventListener("change", () => view.set({ hours: span.value }));
  view.watch(["hours"], refresh);
  tabs.onChange(refresh);
  link.on("hello", refresh);
  setInterval(refresh, REFRESH_MS);
}

/** @param {string} band such as 40m or 70cm */
function metresOf(band) {
  return (parseFloat(band) || 0) / (band.endsWith("cm") ? 100 : 1);
}

/**
 * All bands share one scale, so that they can be compared.
 * @param {Activity} answer
 * @param {{ firstMs: number, stepMs: number, count: number }} steps
 */
function plotBands({ activity }, { firstMs, stepMs, count }) {
  const utcOf = (/** @type {number} */ index) => new Date(firstMs + index * stepMs).toISOString();
  const most = Math.max(...activity.map(({ spots }) => spots));
  const bands = [...new Set(activity.map(({ band }) => band))];
  bands.sort((a = "", b = "") => metresOf(b) - metresOf(a));
  return bands.map((band) => {
    const bars = Array.from({ length: count }, () => create("span"));
    const steps = activity.filter((step) => step.band === band);
    for (const { utc, spots, calls } of steps) {
      const bar = bars[Math.floor((Date.parse(utc) - firstMs) / stepMs)];
      if (!bar) continue;
      bar.style.height = `max(2px, ${(100 * spots) / most}%)`;
      bar.title = `${formatDayAndTime(utc)} UTC: ${plural(spots, "spot")}, ${plural(calls, "call")}`;
    }
    const total = steps.reduce((sum, { spots }) => sum + spots, 0);
    const peak = steps.reduce((a, b) => (a.spots > b.spots ? a : b));
    const summary = `${plural(total, "spot")}; most at ${formatDayAndTime(peak.utc)} (${peak.spots})`;
    const labels = Array.from({ length: AXIS_LABELS }, (_, index) => {
      const time = formatDayAndTime(utcOf((index * count) / AXIS_LABELS));
      return create("span", {}, count * stepMs > 86_400_000 ? time.slice(0, 5) : time.slice(6));
    });
    return create(
      "figure",
      {},
      create("figcaption", {}, create("strong", {}, band ?? "Other"), " ", summary),
      create("div", { className: "bars", ariaHidden: "true" }, ...bars),
      create("div", { className: "axis", ariaHidden: "true" }, ...labels),
    );
  });
}
