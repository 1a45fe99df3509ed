// Practice in sending: the server's decoder reads what is keyed here. Nothing is transmitted.
import { create, find } from "../dom.js";
import { formatWhole } from "../format.js";
import { HandKey } from "../keying/hand_key.js";
import { Copy } from "../stations/copy.js";
import { showTranscript } from "../stations/copy_view.js";
import { complain } from "../toasts.js";

/** @import { Fist } from "../keying/messages.js" */
/** @import { Link } from "../link.js" */

const REPORT_MS = 100;
const MAX_EDGES = 64;
// An edge is stamped with when it happened, which may be this long before the page sees it.
const EDGE_DELAY_MS = 100;
const IDLE_MS = 60_000;
/** Each length in dits, by the book. */
const LENGTHS = /** @type {const} */ ([
  ["dah_dits", "Dah", 3],
  ["element_gap_dits", "Gap", 1],
  ["letter_gap_dits", "Letter gap", 3],
  ["word_gap_dits", "Word gap", 7],
]);

/**
 * @param {Link} link
 * @param {() => number} wpm of the paddles
 */
export function setUpHandPractice(link, wpm) {
  let copy = new Copy();
  /** @type {{ down: boolean, t_ms: number }[]} */
  const edges = [];
  let [timer, reportedMs, lastEdgeMs] = [0, 0, 0];
  const show = () => showTranscript(find("#practice-copy"), { copy, call: "" });

  /** A decoder is open only while there is something to read. */
  function start() {
    timer = setInterval(report, REPORT_MS);
    link.ask({ type: "practice_start" }).catch(fail);
  }

  function stop() {
    if (timer) link.tell({ type: "practice_stop" });
    clearInterval(timer);
    timer = edges.length = 0;
    copy.append(copy.draft);
    copy.pause();
  }

  /** @param {Error} error */
  function fail(error) {
    if (timer) complain(error);
    handKey.lift();
    stop();
  }

  function report() {
    const batch = edges.splice(0, MAX_EDGES);
    const settledMs = edges[0]?.t_ms ?? performance.now() - EDGE_DELAY_MS;
    reportedMs = Math.max(reportedMs, settledMs, batch.at(-1)?.t_ms ?? 0);
    link.ask({ type: "practice_edges", edges: batch, t_ms: reportedMs }).catch(fail);
    if (reportedMs - lastEdgeMs > IDLE_MS) stop();
  }

  const handKey = new HandKey(find("#practice .hand-key"), wpm, (down, timeMs) => {
    if (!timer && down) start();
    lastEdgeMs = Math.max(timeMs, reportedMs);
    if (timer) edges.push({ down, t_ms: lastEdgeMs });
  });

  link.on("practice_text", ({ text, draft }) => {
    if (!timer) return;
    copy.append(text);
    copy.setDraft(draft);
    show();
  });
  link.on("practice_fist", showFist);
  link.on("lost", () => {
    handKey.lift();
    stop();
  });
  find("#practice-clear").onclick = () => {
    stop();
    copy = new Copy();
    show();
    showFist({});
  };
  showFist({});
}

/** @param {Partial<Fist>} fist */
function showFist(fist) {
  /** @type {(name: string, value: string | undefined) => HTMLElement} */
  const figure = (name, value = "–") =>
    create("div", {}, create("dt", {}, name), create("dd", {}, value));
  find("#fist").replaceChildren(
    figure("WPM", fist.wpm ? formatWhole(fist.wpm) : undefined),
    ...LENGTHS.map(([field, name, ideal]) => figure(`${name} (${ideal})`, fist[field]?.toFixed(1))),
  );
}
