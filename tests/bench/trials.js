// Each kind of trouble as a simulated band, and the goal that Brass is held to on it. The benchmark
// measures these, and the accuracy tests enforce them.
import { existsSync } from "node:fs";

const MASTER_SCP = "/usr/share/hamradio-files/MASTER.SCP";

/** The list of known calls that Brass reads by default, if it is installed. */
export const KNOWN_CALLS = existsSync(MASTER_SCP) ? MASTER_SCP : undefined;

/** Options of `brass synth` for a scene and its changes, such as "groups --snr 9". */
export function sceneOptions(scene) {
  return ["--scene", ...scene.split(" "), ...(KNOWN_CALLS ? ["--calls", KNOWN_CALLS] : [])];
}

export const SENSITIVITY_ERRORS_PERCENT = 10;

/** The SNR in 500 Hz at which that share of the letters may be wrong. */
export const SENSITIVITY_TRIALS = [
  { wpm: 20, snrDb: -4 },
  { wpm: 35, snrDb: -2 },
];

/** From the end of a letter to its final text, on a clear signal. */
export const LATENCY_GOAL_S = 1.5;
export const LATENCY_SCENES = [
  "machine --wpm 25 --snr 25",
  "station --stations 10 --seconds 60 --wpm 25 --snr 25",
];

/** Times real time on one core. */
export const SPEED_TRIAL = { scene: "crowd", seconds: 60, timesRealTime: 10 };

const copyTrials = (group, rows) =>
  rows.map(([name, scene, errorsPercent]) => ({ group, name, scene, errorsPercent }));

export const COPY_TRIALS = [
  ...copyTrials("Speed", [
    ["random groups, 20 WPM, 9 dB", "groups --wpm 20 --snr 9", 0.5],
    ["random groups, 35 WPM, 9 dB", "groups --wpm 35 --snr 9", 0.5],
    ["5 to 10 WPM", "slow", 2],
    ["10 to 45 WPM", "machine", 0.5],
    ["45 to 70 WPM", "fast", 1],
    ["sudden speed changes", "speed-changes", 4],
  ]),
  ...copyTrials("Fist", [
    ["paddle", "paddle", 1],
    ["straight key", "straight", 3],
    ["bug", "bug", 4],
    ["Farnsworth", "farnsworth", 4],
  ]),
  ...copyTrials("Path", [
    ["fading, 0.1 Hz", "slow-fading", 3],
    ["fading, 0.5 Hz", "fading", 5],
    ["fading, 1 Hz", "fast-fading", 8],
    ["flutter, 10 Hz", "flutter", 10],
    ["static crashes", "static", 4],
    ["Doppler steps", "doppler", 6],
  ]),
  ...copyTrials("Transmitter", [
    ["drift", "drift", 2],
    ["a satellite's drift, 20 Hz/s", "drift --drift 20", 6],
    ["chirp", "chirp", 2],
    ["phase jumps", "phase-jumps", 2],
  ]),
  ...copyTrials("Company", [
    ["an equal neighbour at 30 Hz", "neighbours --neighbour 30", 8],
    ["an equal neighbour at 50 Hz", "neighbours --neighbour 50", 4],
    ["an equal neighbour at 80 Hz", "neighbours --neighbour 80", 2],
    ["a neighbour 20 dB up at 100 Hz", "neighbours --neighbour 100 --louder 20", 15],
    ["a neighbour 40 dB up at 250 Hz", "neighbours --neighbour 250 --louder 40", 10],
    ["two stations taking turns", "turns", 4],
    ["a ten-minute ragchew", "ragchew", 6],
  ]),
  ...copyTrials("Receiver", [
    ["AGC pumping", "agc", 6],
    ["a 200 Hz filter", "narrow-filter", 6],
  ]),
];

/** Strong, perfect Morse with something that could pass for a second station. */
export const GHOST_TRIALS = copyTrials("Ghosts", [
  ["key clicks", "clicks", 2],
  ["clipping", "clipping", 2],
  ["harmonics", "harmonics", 2],
  ["an I/Q image 30 dB down", "image", 2],
  ["a DC offset", "dc", 2],
  ["no noise at all", "clean", 0.5],
]);

/** The median error in what a spot says of its station. */
export const SPOT_ERROR_GOALS = { freq_hz: 2, wpm: 1, snr_db: 2 };

export const SPOT_TRIALS = [
  {
    name: "contest",
    scene: "contest",
    foundPercent: 92,
    weakPercent: 75,
    unlistedPercent: 85,
    falsePercent: 1.5,
    delayS: 5,
  },
  {
    name: "ordinary day",
    scene: "mixed --seconds 120",
    foundPercent: 92,
    falsePercent: 2,
    delayS: 8,
  },
  { name: "hand-sent CQs", scene: "cq", foundPercent: 92, falsePercent: 2, delayS: 8 },
  { name: "portable and special calls", scene: "portable", foundPercent: 92, falsePercent: 2 },
  { name: "beacons", scene: "beacons", foundPercent: 92, falsePercent: 2 },
  { name: "NCDXF beacons", scene: "ncdxf", center: "14102k", foundPercent: 92, falsePercent: 2 },
  { name: "pile-ups", scene: "pile-up", foundPercent: 92, falsePercent: 2 },
  { name: "700 stations in 192 kHz", scene: "crowd", foundPercent: 90, falsePercent: 1 },
];

export const NOT_MORSE_TRIAL = {
  scene: "not-morse --stations 12 --seconds 120",
  strayLetters: 100,
};
