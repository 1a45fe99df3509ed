// Holds the spots of a replay against who was on the band.
import { isNear, symbolsOf } from "./score_copy.js";

const HEARD_REACH_HZ = 350; // a station may be named on the frequency of the one that it calls
const REPEAT_HZ = 500; // the same call and kind this close is the same spot
const OWNERS = ["cq", "beacon"];

/** When each sending of the station's own call ended. */
function callEndsS({ call, text, letter_ends_s: endsS }) {
  let symbols = 0;
  return text.split(" ").flatMap((word) => {
    symbols += symbolsOf(word).length;
    return word === call ? [endsS[symbols - 1]] : [];
  });
}

/** The stations that call CQ or are beacons, each with `dueS`: when a spot can be asked for. */
function ownersOf(overs) {
  const owners = new Map();
  for (const over of overs.filter(({ role }) => OWNERS.includes(role))) {
    const key = `${over.slot} ${over.call}`;
    if (!owners.has(key)) owners.set(key, { ...over, callEndsS: [] });
    owners.get(key).callEndsS.push(...callEndsS(over));
  }
  // A beacon that takes turns sends nothing but its call, and that once.
  return [...owners.values()].map((owner) => ({
    ...owner,
    dueS: owner.callEndsS[owner.role === "beacon" && owner.text === owner.call ? 0 : 1],
  }));
}

function withoutRepeats(spots) {
  const same = (a, b) =>
    a.call === b.call && a.kind === b.kind && Math.abs(a.freq_hz - b.freq_hz) < REPEAT_HZ;
  return spots.filter((spot, index) => spots.findIndex((each) => same(each, spot)) === index);
}

/**
 * `wanted`: the stations that should be spotted, each with its first right `spot`, if any.
 * `spots`: all but repeats, each marked `right` or not.
 */
export function scoreSpots({ overs, events }) {
  const spots = events.filter(({ type }) => type === "spot");
  const owners = ownersOf(overs);
  const names = (spot, owner) =>
    spot.call === owner.call && spot.kind === owner.role && isNear(owner, spot.freq_hz);
  const isRight = (spot) =>
    spot.kind === "de"
      ? overs.some(
          (over) =>
            isNear(over, spot.freq_hz, HEARD_REACH_HZ) && over.text.split(" ").includes(spot.call),
        )
      : owners.some((owner) => names(spot, owner));
  return {
    wanted: owners
      .filter(({ dueS }) => dueS !== undefined)
      .map((owner) => ({ ...owner, spot: spots.find((spot) => names(spot, owner)) })),
    spots: withoutRepeats(spots).map((spot) => ({ ...spot, right: isRight(spot) })),
  };
}
