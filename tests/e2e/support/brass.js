// Runs the program under test, and gives tests folders of their own.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const MAX_OUTPUT_BYTES = 256 << 20;
const TIME_LIMIT_MS = 300_000;

export const BRASS = resolve(
  process.env.BRASS ?? fileURLToPath(new URL("../../../build/brass", import.meta.url)),
);

/** Runs any program to its end, and returns its `status`, `stdout` and `stderr`. */
export function run(program, args, options = {}) {
  const result = spawnSync(program, args.map(String), {
    encoding: "utf8",
    maxBuffer: MAX_OUTPUT_BYTES,
    timeout: TIME_LIMIT_MS,
    ...options,
  });
  // A program may rightly stop before it has read all of its input.
  if (result.error && result.error.code !== "EPIPE") throw result.error;
  return result;
}

/** Runs a program that must succeed, and returns its stdout. */
export function mustRun(program, args, options) {
  const { status, stdout, stderr } = run(program, args, options);
  assert.equal(status, 0, `${program} ${args.join(" ")}\n${stderr}`);
  return stdout;
}

/** Runs brass, which may fail. */
export function brass(args, options) {
  return run(BRASS, args, options);
}

/** The events in the output of `--json`. */
export function parseEvents(output) {
  return output
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** The events of a replay that must succeed. */
export function replayEvents(args, options) {
  return parseEvents(mustRun(BRASS, ["replay", ...args, "--json"], options));
}

/** All final text, in the order given out. */
export function textOf(events) {
  const pieces = events.filter((event) => event.type === "text").map((event) => event.text);
  return pieces.join("").trim();
}

/** A new folder, removed when the test file ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "brass-test-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

// No test may touch the history or the logs of whoever runs it.
process.env.XDG_STATE_HOME = temporaryFolder();
process.env.STATE_DIRECTORY = "";
