// Makes a simulated band, and replays it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { BRASS, mustRun, parseEvents, run, temporaryFolder } from "../e2e/support/brass.js";
import { sceneOptions } from "./trials.js";

const folder = temporaryFolder();

// Node does not report a child's processor time, but the shell does.
const TIMED = 'TIMEFORMAT="%U %S"; time "$@"';

/** What was sent (`overs`), the replay's `events`, and its processor time on one thread. */
export function skim({ scene, center }, seed) {
  const [band, log] = [`${folder}/band.wav`, `${folder}/log.jsonl`];
  mustRun(BRASS, ["synth", band, ...sceneOptions(scene), "--seed", seed, "--log", log]);
  const replay = [BRASS, "replay", band, "--json", "--threads", 1];
  if (center) replay.push("--center", center);
  const { status, stdout, stderr } = run("bash", ["-c", TIMED, "bash", ...replay], {
    env: { ...process.env, LC_ALL: "C" },
  });
  assert.equal(status, 0, `${scene}, seed ${seed}\n${stderr}`);
  const [userS, systemS] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  return {
    overs: parseEvents(readFileSync(log, "utf8")),
    events: parseEvents(stdout),
    processorS: userS + systemS,
  };
}
