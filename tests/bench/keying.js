// Times the keyer's edges while a band of 700 stations is decoded, and how soon the key comes up
// after each failure. Usage: BRASS=build/brass node tests/bench/keying.js
import { cpus } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { BRASS, mustRun } from "../e2e/support/brass.js";
import {
  keyDown,
  keyerPid,
  lifted,
  newPath,
  readEdges,
  takeKey,
  withKeyer,
} from "../e2e/support/keying.js";
import { getStatus, until } from "../e2e/support/server.js";
import { atMost, section } from "./markdown.js";
import { median, quantile } from "./numbers.js";

const BAND_S = 45;
const WARM_UP_MS = 6000;
const WPM = 40;
const DIT_MS = 1200 / WPM;
const TEXT_WORDS = 16;
const LIVE_WORDS = 6;
const JITTER_MS = 100;
const PARIS = [".--.", ".-", ".-.", "..", "..."];

const monotonicMs = () => Number(process.hrtime.bigint()) / 1e6;
const keyEdgesMs = (server) => readEdges(server.edges, "key").map((edge) => 1000 * edge.t);

/** When each edge of PARIS, repeated, is due. */
function parisMs(words) {
  const edges = [];
  let dits = 0;
  for (let word = 0; word < words; word++, dits += 4) {
    for (const letter of PARIS) {
      for (const element of letter) {
        const length = element === "." ? 1 : 3;
        edges.push(dits * DIT_MS, (dits + length) * DIT_MS);
        dits += length + 1;
      }
      dits += 2;
    }
  }
  return edges;
}

async function errorsMs(server, skipped, due) {
  await until("the last edge", () => keyEdgesMs(server).length === skipped + due.length);
  await lifted(server.edges);
  return keyEdgesMs(server)
    .slice(skipped)
    .map((time, i) => time - due[i]);
}

async function timeText(server, page) {
  const due = parisMs(TEXT_WORDS);
  await page.must({ type: "key_text", text: "PARIS ".repeat(TEXT_WORDS) });
  await sleep(due.at(-1));
  const errors = await errorsMs(server, 0, due);
  const [middle, quarter] = [median(errors), errors.length / 4];
  const sizes = errors.map((error) => Math.abs(error - middle));
  const drift = median(errors.slice(-quarter)) - median(errors.slice(0, quarter));
  return [
    [`Text: 99 % of ${errors.length} edges are within`, quantile(sizes, 0.99), 1],
    ["Text: the worst edge", Math.max(...sizes)],
    [`Text: drift over ${Math.round(due.at(-1) / 1000)} s`, Math.abs(drift), 0.1],
  ];
}

async function timeLive(server, page) {
  const [due, skipped, start] = [parisMs(LIVE_WORDS), keyEdgesMs(server).length, monotonicMs()];
  const delays = [];
  for (const [i, t_ms] of due.entries()) {
    await sleep(Math.max(0, start + t_ms + JITTER_MS * Math.random() - monotonicMs()));
    page.socket.send(JSON.stringify({ type: "key_edge", down: i % 2 === 0, t_ms }));
    delays.push(monotonicMs() - start - t_ms);
  }
  const errors = await errorsMs(server, skipped, due);
  const changes = errors.slice(1).map((error, i) => Math.abs(error - errors[i]));
  return [
    // A busy machine adds to what is injected.
    ["Live: the longest delay before an edge was sent", Math.max(...delays)],
    ["Live: the worst element or gap", Math.max(...changes), 2],
  ];
}

async function timeEdges() {
  const band = newPath("band.wav");
  mustRun(BRASS, ["synth", band, "--scene", "crowd", "--seconds", BAND_S, "--rate", "192k"]);
  const source = ["--source", band, "--center", "28400k"];
  const args = ["--wpm", WPM, "--keep-receiving"];
  return withKeyer({ source, args, limits: [], input: null }, async (server) => {
    await sleep(WARM_UP_MS);
    const page = await takeKey(server);
    const rows = await timeText(server, page);
    const { channels } = (await getStatus(server)).receivers[0];
    return { channels, rows: [...rows, ...(await timeLive(server, page))] };
  });
}

const signalServer = (signal) => (server) => process.kill(server.pid, signal);
const signalKeyer = (signal) => (server) => process.kill(keyerPid(server.pid), signal);
const FAILURES = [
  ["a closed connection", 250, (_, page) => page.socket.close()],
  ["a broken connection", 250, (_, page) => page.socket.terminate()],
  ["kill -9 of the server", 250, signalServer("SIGKILL")],
  ["kill -9 of the keyer process", 250, signalKeyer("SIGKILL")],
  ["a silent link", 1000, (_, page) => page.fallSilent()],
  ["a frozen server", 1000, signalServer("SIGSTOP")],
  ["a frozen keyer process", 1000, signalKeyer("SIGSTOP")],
];

function timeFailure([name, goalMs, cause]) {
  return withKeyer({ limits: [], signal: "SIGKILL" }, async (server) => {
    const page = await takeKey(server);
    await page.must({ type: "key_tune" });
    await keyDown(server.edges);
    await page.must({ type: "key_alive" });
    const start = monotonicMs();
    cause(server, page);
    await lifted(server.edges);
    return [`Key up after ${name}`, keyEdgesMs(server).at(-1) - start, goalMs];
  });
}

const { channels, rows } = await timeEdges();
for (const failure of FAILURES) rows.push(await timeFailure(failure));
const machine = `${cpus().length} cores of ${cpus()[0].model}`;
const note = `At ${WPM} WPM with ${channels} channels open, on ${machine}. Goals are in brackets.`;
const cells = rows.map(([name, ms, goal]) => [name, atMost(ms, goal, "ms", 2)]);
console.log(section("Keying", note, ["Measure", "Result"], cells));
const met = rows.every(([, ms, goal = Infinity]) => ms <= goal);
console.log(met ? "The goals are met." : "A goal is missed.");
process.exitCode = met ? 0 : 1;
