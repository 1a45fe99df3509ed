// Runs `brass serve` with the test driver as its only radio, on loopback and with its own state.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { BRASS, temporaryFolder } from "./brass.js";
import { allowEarlyEnd, fetchAfresh, inTime, until } from "./server.js";

const scratch = temporaryFolder();

/** Hides the installed drivers, some of which search the network. */
export const RADIO_ENV = {
  ...process.env,
  SOAPY_SDR_ROOT: scratch,
  SOAPY_SDR_PLUGIN_PATH: join(dirname(BRASS), "test-drivers"),
  XDG_STATE_HOME: scratch,
};

export const QUIET_PORTS = ["--http", "127.0.0.1:0", "--telnet", "off"];

export function newFolder() {
  return mkdtempSync(join(scratch, "part-"));
}

/** A radio that plays `samples`. The driver's source names the other arguments. */
export function testRadio(samples, args = {}) {
  const folder = newFolder();
  const file = join(folder, "band.cf32");
  writeFileSync(file, Buffer.from(samples.buffer));
  const pairs = Object.entries({ driver: "brasstest", folder, file, ...args });
  return {
    source: `soapy:${pairs.map((pair) => pair.join("=")).join(",")}`,
    calls: () => readFileSync(join(folder, "calls"), "utf8").trim().split("\n"),
    begin: (fault) => writeFileSync(join(folder, fault), ""),
    end: (fault) => rmSync(join(folder, fault)),
  };
}

/** Starts a server and runs `use` with it. It must then stop cleanly on SIGTERM. Gives its log. */
export async function withStation(args, use, { env = RADIO_ENV, input, cwd } = {}) {
  const all = ["serve", ...QUIET_PORTS, "--db", join(newFolder(), "spots.db"), ...args];
  const child = spawn(BRASS, all.map(String), { env, cwd });
  const closed = once(child, "close");
  let [output, log] = ["", ""];
  child.stdout.on("data", (data) => (output += data));
  child.stderr.on("data", (data) => (log += data));
  allowEarlyEnd(child.stdin).end(input);
  const wait = (what, condition) =>
    until(what, () => {
      assert.deepEqual([child.exitCode, child.signalCode], [null, null], log);
      return condition();
    });
  try {
    const [url] = await wait("the server's URL", () => output.match(/http:\S+\//));
    const get = async (path) => (await fetchAfresh(url + path)).json();
    const spots = async () => (await get("api/spots")).spots;
    await use({
      wait,
      receiverWith: (condition) =>
        wait(`a receiver with ${condition}`, async () =>
          (await get("api/status")).receivers.find(condition),
        ),
      logged: (pattern) => wait(`${pattern} in the log`, () => log.match(pattern)),
      spotOf: (call) =>
        wait(`a spot of ${call}`, async () => (await spots()).find((spot) => spot.call === call)),
    });
    child.kill("SIGTERM");
    assert.deepEqual(await inTime("the server to stop", closed), [0, null], log);
    return log;
  } finally {
    child.kill("SIGKILL");
  }
}

/** The only recording in a folder: the paths of its two files, its metadata and its size. */
export function recordingIn(folder) {
  const [data, metaPath, ...more] = readdirSync(folder)
    .filter((name) => !name.endsWith(".new"))
    .sort()
    .map((name) => join(folder, name));
  assert.deepEqual(more, []);
  const meta = JSON.parse(readFileSync(metaPath, "utf8"));
  return { data, metaPath, meta, bytes: statSync(data).size };
}
