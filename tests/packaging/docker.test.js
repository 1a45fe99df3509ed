// What can be checked of docker/ with no Docker engine.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { BRASS, mustRun, run, temporaryFolder } from "../e2e/support/brass.js";
import { until } from "../e2e/support/server.js";

const DOCKER = fileURLToPath(new URL("../../docker", import.meta.url));
const ENTRYPOINT = join(DOCKER, "entrypoint");

const env = { ...process.env, PATH: `${dirname(resolve(BRASS))}:${process.env.PATH}` };
const read = (name) => readFileSync(join(DOCKER, name), "utf8");

test("the settings are valid", () => {
  for (const name of ["station.ini", "nodes.ini"]) {
    assert.match(mustRun(BRASS, ["check-config", join(DOCKER, name)]), /is fine/);
  }
});

test("the command lines have only options that the program takes", () => {
  const composed = (read("station.yaml") + read("network.yaml")).match(/(?<=command: ).*/g);
  const byDefault = JSON.parse(read("Dockerfile").match(/^CMD (.*)/m)[1]);
  for (const args of [byDefault, ...composed.map((line) => line.split(" "))]) {
    // The options before --help are parsed first.
    assert.match(mustRun(ENTRYPOINT, [...args, "--help"], { env }), /^Usage: brass serve/);
  }
});

test("the entry point passes on standard input and the exit status", () => {
  const args = ["send", "--keyer", `tone:${join(temporaryFolder(), "tone.wav")}`];
  assert.equal(run(ENTRYPOINT, args, { env, input: "E" }).status, 0);
  assert.match(run(ENTRYPOINT, args, { env, input: "E ☃" }).stderr, /☃/);
  assert.equal(run(ENTRYPOINT, ["nonsense"], { env }).status, 2);
});

test("the entry point passes on a stop, and waits for the key to come up", async (t) => {
  const log = join(temporaryFolder(), "edges.log");
  const edges = () => (existsSync(log) ? readFileSync(log, "utf8") : "");
  const child = spawn(ENTRYPOINT, ["send", "--keyer", `log:${log}`, "--paris", "100"], { env });
  t.after(() => child.kill());
  const exited = once(child, "exit");
  await until("the first mark", () => edges().includes("key 1"));
  child.kill();
  assert.deepEqual(await exited, [1, null]);
  assert.match(edges(), /ptt 0\n$/);
});
