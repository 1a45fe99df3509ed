// The accuracy benchmark. Prints Markdown, and can draw error rate against SNR.
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { BRASS, mustRun } from "../e2e/support/brass.js";
import { atLeast, atMost, section } from "./markdown.js";
import { crossing, median, percent, quantile, sum } from "./numbers.js";
import { plotErrorRates } from "./plot.js";
import { letterDelays, scoreCopy, strayLetters } from "./score_copy.js";
import { scoreSpots } from "./score_spots.js";
import { skim } from "./skim.js";
import * as trials from "./trials.js";

const USAGE = "[BRASS=PROGRAM] node tests/bench/accuracy.js [--plot FILE] [--seeds N,N] [PART]...";
const DEFAULT_SEEDS = "101,102,103"; // not the tests' seed
const LADDER_SECONDS = 300;
const WEAK_DB = 10;

const skimSeeds = (trial, { seeds }) => seeds.map((seed) => skim(trial, seed));

const errorsPercent = (scores) =>
  percent(sum(scores.map(({ errors }) => errors)), sum(scores.map(({ letters }) => letters)));

const isFalse = ({ right }) => !right;

const falseSpots = (runs) => runs.flatMap((run) => scoreSpots(run).spots).filter(isFalse).length;

function sensitivity(settings) {
  const limit = trials.SENSITIVITY_ERRORS_PERCENT;
  const curves = trials.SENSITIVITY_TRIALS.map(({ wpm, snrDb }) => {
    const runs = skimSeeds({ scene: `ladder --wpm ${wpm} --seconds ${LADDER_SECONDS}` }, settings);
    const scores = runs.flatMap(scoreCopy);
    const points = [...new Set(scores.map(({ first }) => first.snr_db))].map((x) => ({
      x,
      y: errorsPercent(scores.filter(({ first }) => first.snr_db === x)),
    }));
    return { name: `${wpm} WPM`, points, snrDb, strays: sum(runs.map(strayLetters)) };
  });
  if (settings.plot) writeFileSync(settings.plot, plotErrorRates(curves, limit));
  return section(
    "Sensitivity",
    "Random groups of five in white noise. SNR is key-down power over the noise in 500 Hz.",
    ["Speed", `SNR for ${limit} % of letters wrong`, "Stray letters"],
    curves.map(({ name, points, snrDb, strays }) => [
      name,
      atMost(crossing(points, limit), snrDb, "dB"),
      strays,
    ]),
  );
}

function copy(settings) {
  const rows = [...trials.COPY_TRIALS, ...trials.GHOST_TRIALS].map((trial) => {
    const runs = skimSeeds(trial, settings);
    const scores = runs.flatMap(scoreCopy).filter(({ first }) => !first.neighbour);
    const ghostGoal = trials.GHOST_TRIALS.includes(trial) ? 0 : undefined;
    return [
      trial.group,
      trial.name,
      `\`${trial.scene}\``,
      atMost(errorsPercent(scores), trial.errorsPercent, "%"),
      atMost(sum(runs.map(strayLetters)), ghostGoal, "", 0),
      atMost(falseSpots(runs), ghostGoal, "", 0),
    ];
  });
  return section(
    "Copy",
    "Letters wrong is the edit distance over the length of the text, spaces included. Stray letters\n" +
      "lie where nobody sent any.",
    ["Group", "Trouble", "Scene", "Letters wrong", "Stray letters", "False spots"],
    rows,
  );
}

function spotRow(trial, settings, known) {
  const scores = skimSeeds(trial, settings).map(scoreSpots);
  const wanted = scores.flatMap((score) => score.wanted);
  const given = scores.flatMap((score) => score.spots);
  const found = wanted.filter(({ spot }) => spot);
  const share = (list, test) => percent(list.filter(test).length, list.length);
  const foundPercent = (test) => share(wanted.filter(test), ({ spot }) => spot);
  const error = (field) => median(found.map((each) => Math.abs(each.spot[field] - each[field])));
  const [weak, unlisted] = [(each) => each.snr_db < WEAK_DB, ({ call }) => !known.has(call)];
  const owners = given.filter(({ kind }) => kind !== "de");
  const heard = given.filter(({ kind }) => kind === "de");
  return [
    trial.name,
    wanted.length,
    atLeast(percent(found.length, wanted.length), trial.foundPercent, "%"),
    atLeast(foundPercent(weak), trial.weakPercent, "%", 0),
    atLeast(foundPercent(unlisted), trial.unlistedPercent, "%", 0),
    atMost(share(owners, isFalse), trial.falsePercent, "%"),
    `${heard.filter(isFalse).length} of ${heard.length}`,
    atMost(median(found.map(({ spot, dueS }) => spot.t - dueS)), trial.delayS, "s"),
    Object.entries(trials.SPOT_ERROR_GOALS)
      .map(([field, goal]) => atMost(error(field), goal))
      .join(" / "),
  ];
}

function spots(settings) {
  const list = trials.KNOWN_CALLS ? readFileSync(trials.KNOWN_CALLS, "utf8") : "";
  const known = new Set(list.split(/\s+/));
  return section(
    "Spots",
    "A station counts once it has sent its call twice (an NCDXF beacon, once), and the delay runs\n" +
      "from then. False is the share of `cq` and `beacon` spots with a wrong call, kind or frequency.\n" +
      "Unlisted calls are not in MASTER.SCP. The delay and the errors are medians.",
    [
      ...["Band", "Stations", "Found", `Under ${WEAK_DB} dB`, "Unlisted", "False", "False `de`"],
      ...["Delay", "Error in Hz / WPM / dB"],
    ],
    trials.SPOT_TRIALS.map((trial) => spotRow(trial, settings, known)),
  );
}

function notMorse(settings) {
  const trial = trials.NOT_MORSE_TRIAL;
  const runs = skimSeeds(trial, settings);
  const strays = sum(runs.map(strayLetters)) / runs.length;
  return section(
    "Signals that are not Morse",
    "Carriers, RTTY, FT8, PSK31, voice and static.",
    ["Scene", "Spots", "Letters in each run"],
    [
      [
        `\`${trial.scene}\``,
        atMost(falseSpots(runs), 0, "", 0),
        atMost(strays, trial.strayLetters, "", 0),
      ],
    ],
  );
}

function latency(settings) {
  const runs = trials.LATENCY_SCENES.flatMap((scene) => skimSeeds({ scene }, settings));
  const delays = runs.flatMap(letterDelays);
  const row = (name, field, goalS) => {
    const values = delays.map((delay) => delay[field]);
    return [name, ...[0.5, 0.95, 1].map((share) => atMost(quantile(values, share), goalS, "s", 2))];
  };
  return section(
    "Latency",
    "From a letter's last key-up to its event, at 25 WPM and 25 dB. A new station's first letters\n" +
      "are included.",
    ["Letter", "Median", "95th percentile", "Longest"],
    [
      row("first shown, as a draft or final", "shownS"),
      row("final", "finalS", trials.LATENCY_GOAL_S),
    ],
  );
}

function speed(settings) {
  const { scene, seconds, timesRealTime } = trials.SPEED_TRIAL;
  const runs = skimSeeds({ scene: `${scene} --seconds ${seconds}` }, settings);
  const times = seconds / median(runs.map(({ processorS }) => processorS));
  return section(
    "Speed",
    `Processor time of \`brass replay --json --threads 1\`, on ${cpus()[0]?.model ?? "this machine"}.`,
    ["Band", "Times real time on one core"],
    [["700 stations in 192 kHz", atLeast(times, timesRealTime)]],
  );
}

const PARTS = { sensitivity, copy, spots, "not-morse": notMorse, latency, speed };

function readSettings() {
  const { values, positionals } = parseArgs({
    options: { plot: { type: "string" }, seeds: { type: "string", default: DEFAULT_SEEDS } },
    allowPositionals: true,
  });
  const unknown = positionals.find((part) => !Object.hasOwn(PARTS, part));
  if (unknown)
    throw new Error(`no part '${unknown}'; choose from ${Object.keys(PARTS).join(", ")}`);
  if (!/^\d+(,\d+)*$/.test(values.seeds)) throw new Error("--seeds takes a list such as 1,2,3");
  const parts = positionals.length ? positionals : Object.keys(PARTS);
  return { plot: values.plot, seeds: values.seeds.split(","), parts };
}

function main() {
  let settings;
  try {
    settings = readSettings();
  } catch (error) {
    console.error(`${error.message}\nUsage: ${USAGE}`);
    process.exit(2);
  }
  console.log(
    `Simulated bands, seeds ${settings.seeds.join(", ")} together, default settings, ` +
      `${mustRun(BRASS, ["--version"]).trim()}. Goals are in brackets, and\na miss is bold.`,
  );
  for (const part of settings.parts) process.stdout.write(`\n${PARTS[part](settings)}`);
}

main();
