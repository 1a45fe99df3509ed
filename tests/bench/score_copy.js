// Holds the text of a replay against what was sent.
import { sum } from "./numbers.js";

const REACH_HZ = 60; // beyond a station's own wandering, as in the truth that synth writes

/** A prosign is one symbol, and a space is none: as `letter_ends_s` in the log counts them. */
export const symbolsOf = (text) => text.match(/<[^<> ]+>|\S/gu) ?? [];

export const isNear = (over, freqHz, reachHz = REACH_HZ) =>
  Math.abs(freqHz - over.freq_hz) <= reachHz + over.wander_hz;

/** The edit distance of two lists, and the pairs of indexes at which they agree. */
export function align(sent, copied) {
  const costs = Array.from({ length: sent.length + 1 }, () => new Uint32Array(copied.length + 1));
  const paired = (i, j) => costs[i - 1][j - 1] + (sent[i - 1] !== copied[j - 1]);
  for (let i = 0; i <= sent.length; i++) {
    for (let j = 0; j <= copied.length; j++) {
      costs[i][j] =
        i && j ? Math.min(paired(i, j), costs[i - 1][j] + 1, costs[i][j - 1] + 1) : i + j;
    }
  }
  const matches = [];
  for (let i = sent.length, j = copied.length; i && j;) {
    if (costs[i][j] === paired(i, j)) {
      if (sent[--i] === copied[--j]) matches.push([i, j]);
    } else if (costs[i][j] === costs[i - 1][j] + 1) i--;
    else j--;
  }
  return { errors: costs[sent.length][copied.length], matches: matches.reverse() };
}

/** Each frequency in use, with its overs and the text and draft events nearest to it. */
function bySlot({ overs, events }) {
  const slots = new Map();
  for (const over of overs) {
    if (!slots.has(over.slot)) slots.set(over.slot, { first: over, overs: [], events: [] });
    slots.get(over.slot).overs.push(over);
  }
  const all = [...slots.values()];
  for (const event of events.filter(({ type }) => type === "text" || type === "draft")) {
    const apartHz = (slot) => Math.abs(slot.first.freq_hz - event.freq_hz);
    const near = all.filter((slot) => isNear(slot.first, event.freq_hz));
    near.sort((a, b) => apartHz(a) - apartHz(b))[0]?.events.push(event);
  }
  return all;
}

const finals = (events) => events.filter(({ type }) => type === "text");
const characters = (text) => [...text.trim().replace(/ +/g, " ")];

/** For each frequency: its first over, and how many `letters` were sent and `errors` made. */
export function scoreCopy(run) {
  return bySlot(run).map(({ first, overs, events }) => {
    const sent = characters(overs.map(({ text }) => text).join(" "));
    // A channel's first word comes without a space.
    const pieces = finals(events).map(({ channel, text }, index, all) =>
      channel === all[index - 1]?.channel ? text : ` ${text}`,
    );
    const { errors } = align(sent, characters(pieces.join("")));
    return { first, letters: sent.length, errors };
  });
}

/** Letters of final text on frequencies where nobody sent any. */
export function strayLetters({ overs, events }) {
  const strays = finals(events).filter((event) => !overs.some((o) => isNear(o, event.freq_hz)));
  return sum(strays.map(({ text }) => [...text.replaceAll(" ", "")].length));
}

/** Each final symbol, with when it became final and when it was first shown in its place. */
function timedSymbols(events) {
  const symbols = [];
  const drafted = new Map();
  for (const { type, t, text } of events) {
    const settled = symbols.length;
    symbolsOf(text).forEach((symbol, index) => {
      const key = `${settled + index} ${symbol}`;
      if (!drafted.has(key)) drafted.set(key, t);
      if (type === "text") symbols.push({ symbol, finalS: t, shownS: drafted.get(key) });
    });
  }
  return symbols;
}

/** For each letter copied right: the seconds from its last key-up until it is shown, and final. */
export function letterDelays(run) {
  return bySlot(run).flatMap(({ overs, events }) => {
    const endsS = overs.flatMap((over) => over.letter_ends_s);
    const copied = timedSymbols(events);
    const { matches } = align(
      overs.flatMap(({ text }) => symbolsOf(text)),
      copied.map(({ symbol }) => symbol),
    );
    return matches.map(([sent, index]) => ({
      shownS: copied[index].shownS - endsS[sent],
      finalS: copied[index].finalS - endsS[sent],
    }));
  });
}
