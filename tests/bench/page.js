// Shows a band of 700 stations in Chromium at real time, and measures for each minute how quickly
// the page answers and how much memory it holds.
// Usage: BRASS=build/brass node tests/bench/page.js [MINUTES]
/* global document, requestAnimationFrame, window */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpus, loadavg } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { launchChromium } from "../browser/support/chromium.js";
import { BRASS } from "../e2e/support/brass.js";
import { withServer } from "../e2e/support/server.js";

const MINUTES = Number(process.argv[2] ?? 8);
const RATE_HZ = 192_000;
const BYTES_PER_MS = (4 * RATE_HZ) / 1000;
const SOURCE = ["--source", "-", "--format", "cs16", "--rate", RATE_HZ, "--center", "14096k"];
const VIEWPORT = { width: 1440, height: 860 };
const ACTION_REST_MS = 1000;

/** Pipes the band to the server at real time, until the signal aborts. */
async function feed(server, signal) {
  const args = ["synth", "-", "--scene", "crowd", "--seconds", String(60 * (MINUTES + 2))];
  const synth = spawn(BRASS, args, { stdio: ["ignore", "pipe", "ignore"] });
  const startMs = performance.now();
  let bytes = 0;
  for await (const chunk of synth.stdout) {
    if (signal.aborted) break;
    bytes += chunk.length;
    if (!server.stdin.write(chunk)) await once(server.stdin, "drain");
    await sleep(Math.max(startMs + bytes / BYTES_PER_MS - performance.now(), 0));
  }
  synth.kill();
}

/** Runs in the page: times each key or click until the frame that shows its result is drawn. */
function timeAnswers() {
  window.answersMs = [];
  for (const type of ["keydown", "click"]) {
    window.addEventListener(type, ({ timeStamp }) => {
      const note = () => window.answersMs.push(performance.now() - timeStamp);
      requestAnimationFrame(() => setTimeout(note));
    });
  }
}

/** What an operator does: picks stations, moves through the list, zooms in and out. */
async function operate(page, forMs) {
  const actions = [
    () => page.mouse.click(100 + 1200 * Math.random(), 200),
    () => page.locator("#station-rows").press("PageDown"),
    () => page.keyboard.press("+"),
    () => page.keyboard.press("0"),
  ];
  const endMs = performance.now() + forMs;
  while (performance.now() < endMs) {
    for (const act of actions) await Promise.all([act(), sleep(ACTION_REST_MS)]);
  }
}

async function readMetrics(devtools) {
  const { metrics } = await devtools.send("Performance.getMetrics");
  return Object.fromEntries(metrics.map(({ name, value }) => [name, value]));
}

async function measureMinute(page, devtools) {
  const before = await readMetrics(devtools);
  await operate(page, 59_000);
  const after = await readMetrics(devtools);
  const answersMs = (await page.evaluate(() => window.answersMs.splice(0))).sort((a, b) => a - b);
  const answerMs = (share) => Math.round(answersMs[Math.ceil(share * answersMs.length) - 1]);
  await devtools.send("HeapProfiler.collectGarbage");
  const held = await readMetrics(devtools);
  const busy = (after.ThreadTime - before.ThreadTime) / (after.Timestamp - before.Timestamp);
  return {
    stations: await page.evaluate(() => document.querySelector("#stations .count").textContent),
    "answer ms, median": answerMs(0.5),
    "95 %": answerMs(0.95),
    "main thread %": Math.round(100 * busy),
    "heap MB": Number((held.JSHeapUsedSize / 1e6).toFixed(2)),
    "DOM nodes": held.Nodes,
    "machine load": Number(loadavg()[0].toFixed(1)),
  };
}

await withServer(
  { args: [...SOURCE, "--all-segments"], input: Buffer.alloc(4) },
  async (server) => {
    const browser = await launchChromium();
    const stopping = new AbortController();
    const feeding = feed(server, stopping.signal);
    try {
      const page = await browser.newPage({ viewport: VIEWPORT });
      await page.addInitScript(timeAnswers);
      await page.goto(server.url);
      const devtools = await page.context().newCDPSession(page);
      await devtools.send("Performance.enable");
      const minutes = {};
      for (let minute = 1; minute <= MINUTES; minute++) {
        minutes[`minute ${minute}`] = await measureMinute(page, devtools);
        console.error(`Measured minute ${minute} of ${MINUTES}`);
      }
      console.log(`Chromium ${browser.version()} on ${cpus().length} × ${cpus()[0].model}`);
      console.table(minutes);
    } finally {
      stopping.abort();
      await Promise.all([feeding, browser.close()]);
    }
  },
);
