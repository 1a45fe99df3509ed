// Servers that read standard input, so that a test decides when each spot is made.
import { getSpots, until } from "./server.js";
import { RATE_HZ, encode, morseIq } from "./signal.js";

/** Calls that the small test alphabet can send, and too unlike for one to be a copy of another. */
export const CALLS = ["DL1ABC", "K1DE", "EA1KLD", "LA1BBK", "CE1AAE"];

/** Settings for `withServer`. A `center` of 0 is unknown. */
export function pipe(more = [], center = "7020k") {
  const tuning = center ? ["--center", center] : [];
  return {
    args: ["--source", "-", "--format", "cs16", "--rate", RATE_HZ, ...tuning, ...more],
    input: Buffer.alloc(4),
  };
}

export const cq = (call) => `CQ CQ DE ${call} ${call} ${call} K`;

export function send(server, text, options) {
  server.stdin.write(encode(morseIq(text, { tailS: 8, ...options }), "cs16"));
}

/** Has the station call CQ, and gives its spot once the server has it. */
export function makeSpot(server, call, text = cq(call)) {
  send(server, text);
  return until(`a spot of ${call}`, async () => (await getSpots(server, `call=${call}`))[0]);
}
