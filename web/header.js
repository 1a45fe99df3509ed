// The header: the switch between receivers, their health, and whether the page is live.
import { create, find, setText } from "./dom.js";
import { formatRange, isRelative, plural, sentence } from "./format.js";
import { receiverFindings, serverFindings } from "./health.js";
import { receiverKey } from "./receivers.js";
import { toast } from "./toasts.js";

/** @import { Finding } from "./health.js" */
/** @import { Link } from "./link.js" */
/** @import { Receiver, Status } from "./messages.js" */
/** @import { Receivers } from "./receivers.js" */

/**
 * @param {Link} link
 * @param {Receivers} receivers
 */
export function setUpHeader(link, receivers) {
  const chooser = find("#receiver", HTMLSelectElement);
  chooser.addEventListener("change", () => receivers.switchTo(chooser.value));
  for (const opener of [find("#findings"), find("#state")]) {
    opener.addEventListener("click", () => find("#health", HTMLDialogElement).showModal());
  }
  link.on("hello", () => showLink("live", "Live"));
  link.on("lost", () => showLink("lost", "Connection lost; reconnecting"));
  link.on("resumed", ({ complete, message = "the history cannot be read" }) => {
    if (complete) toast("Reconnected. No spot was missed.");
    else toast(`Reconnected, but spots may be missing. ${sentence(message)}`, { tone: "bad" });
  });
  receivers.onChange(() => {
    const { status, current } = receivers;
    if (!status) return;
    showChoices(chooser, status);
    chooser.value = receivers.key;
    document.title = current?.simulated
      ? "Brass (simulated band)"
      : `Brass: ${current?.name ?? "no receiver"}`;
    showFindings(status, current);
    showDetails(status);
  });
}

/**
 * @param {string} state
 * @param {string} words
 */
function showLink(state, words) {
  document.body.dataset.link = state;
  setText(find("#state [role=status]"), words);
}

/** @param {Receiver} receiver */
function describe(receiver) {
  const name = receiver.remote ? `${receiver.node}: ${receiver.name}` : receiver.name;
  return `${name} · ${formatRange(receiver.low_hz, receiver.high_hz, isRelative(receiver))}`;
}

/**
 * Replaces the children only if they read differently, so that an open menu or a selection stays.
 * @param {HTMLElement} parent
 * @param {HTMLElement[]} children
 */
function refresh(parent, children) {
  const text = children.map((child) => child.textContent).join("");
  if (parent.textContent !== text) parent.replaceChildren(...children);
}

/**
 * @param {HTMLSelectElement} chooser
 * @param {Status} status
 */
function showChoices(chooser, { receivers }) {
  const options = receivers.map((each) => new Option(describe(each), receiverKey(each)));
  refresh(chooser, options.length > 0 ? options : [new Option("No receiver yet", "")]);
  [...chooser.options].forEach((option, index) => (option.value = options[index]?.value ?? ""));
  chooser.disabled = receivers.length < 2;
}

/** @param {Pick<Finding, "label" | "tone">} finding */
function chip({ label, tone }) {
  return create("span", { className: `chip ${tone}` }, label);
}

/**
 * @param {Status} status
 * @param {Receiver | undefined} current
 */
function showFindings(status, current) {
  const chips = [...(current ? receiverFindings(current) : []), ...serverFindings(status)].map(
    chip,
  );
  const troubled = status.receivers.filter(
    (each) => each !== current && receiverFindings(each).some(({ tone }) => tone === "bad"),
  );
  if (troubled.length > 0) {
    chips.push(chip({ label: `${plural(troubled.length, "other receiver")} down`, tone: "warn" }));
  }
  refresh(find("#findings span"), chips);
  find("#findings").hidden = chips.length === 0;
}

/** @param {Status} status */
function showDetails(status) {
  /** @type {(title: string, summary: string, findings: Finding[]) => HTMLElement} */
  const entry = (title, summary, findings) =>
    create(
      "li",
      {},
      create("h3", {}, title),
      ...findings.map((finding) => create("p", {}, chip(finding), " ", finding.detail)),
      create("p", { className: "muted" }, summary),
    );
  const entries = status.receivers.map((receiver) => {
    const load = `${Math.round(100 * receiver.load)} % load`;
    const work = `Decoding ${plural(receiver.channels, "signal")} at ${load}.`;
    const summary = receiver.state === "running" ? work : "";
    return entry(describe(receiver), summary, receiverFindings(receiver));
  });
  const since = `${status.started.slice(0, 16).replace("T", " ")} UTC`;
  const history = status.history.state === "off" ? " Spots are kept in memory only." : "";
  const summary = `Brass ${status.version}, running since ${since}.${history}`;
  entries.push(entry(`Server ${status.node}`, summary, serverFindings(status)));
  refresh(find("#health ul"), entries);
}
