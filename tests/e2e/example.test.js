import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { temporaryFolder } from "./support/brass.js";
import { freePort } from "./support/daemons.js";
import { CALLS, makeSpot, pipe } from "./support/pipe.js";
import { logged, until, withServer } from "./support/server.js";

const EXAMPLE = fileURLToPath(new URL("../../examples/spots.mjs", import.meta.url));

function startClient(t, url) {
  const child = spawn(process.execPath, [EXAMPLE, url]);
  t.after(() => child.kill("SIGKILL"));
  const client = { output: "", log: "" };
  child.stdout.on("data", (data) => (client.output += data));
  child.stderr.on("data", (data) => (client.log += data));
  return client;
}

test("the example client prints each new spot once, also those made while it was away", async (t) => {
  const [old, missedFirst, live, missedLater, last] = CALLS;
  const settings = pipe(["--db", join(temporaryFolder(), "spots.db")]);
  const port = await freePort();
  const spotElsewhere = (call) => withServer(settings, (server) => makeSpot(server, call));
  const printed = (call) => until(`${call} to be printed`, () => client.output.includes(call));
  const spotLive = (missed, call) =>
    withServer({ ...settings, port }, async (server) => {
      await printed(missed);
      await makeSpot(server, call);
      await printed(call);
    });

  await spotElsewhere(old);
  const client = startClient(t, `ws://127.0.0.1:${port}/ws`);
  await logged(client, /ECONNREFUSED/);
  await withServer({ ...settings, port }, () => logged(client, /Connected/));
  await spotElsewhere(missedFirst);
  await spotLive(missedFirst, live);
  await spotElsewhere(missedLater);
  await spotLive(missedLater, last);

  const lines = client.output.trimEnd().split("\n");
  assert.deepEqual(
    lines.map((line) => line.split("  ")[2]),
    [missedFirst, live, missedLater, last],
  );
  assert.match(lines[0], /^\d{4}-\S+Z {2}7020\.7 {2}\w+ {2}cq {2}[\d.]+ dB {2}[\d.]+ WPM$/);
});

test("the example client takes the address that serve prints", (t) =>
  withServer(pipe(), (server) => logged(startClient(t, server.url), /Connected/)));
