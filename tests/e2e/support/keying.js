// Runs a keyer, holds its key, and reads the edges that it makes.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BRASS, temporaryFolder } from "./brass.js";
import { assertValid } from "./schema.js";
import { allowEarlyEnd, connect, inTime, until, withServer } from "./server.js";

export const TOKEN = "a-token-only-for-the-tests-0123";

/** Limits that a loaded machine does not reach, so that only the cause under test lifts the key. */
export const PATIENT = ["--keyer-timeout", 10, "--max-key-down", 60];

const HEARTBEAT_MS = 200;
const QUIET_SOURCE = ["--source", "-", "--format", "s16", "--rate", "8k", "--scp", "none"];
const FIRST_SAMPLES = Buffer.alloc(1 << 16); // a pipe opens only once it has given some

const scratch = temporaryFolder();

export const newPath = (name) => join(mkdtempSync(join(scratch, "keyer-")), name);

/** The whole lines of a log of edges, as `{ t, line, on }`. */
export function readEdges(path, line) {
  const text = existsSync(path) ? readFileSync(path, "utf8") : "";
  const edges = text.split("\n").slice(0, -1);
  return edges
    .map((each) => each.match(/^(\d+\.\d+) (\w+) ([01])$/))
    .map(([, t, name, on]) => ({ t: Number(t), line: name, on: on === "1" }))
    .filter((edge) => !line || edge.line === line);
}

export const level = (path, line) => readEdges(path, line).at(-1)?.on;
export const countMarks = (path) => readEdges(path, "key").filter((edge) => edge.on).length;
export const keyDown = (path) => until("the key to close", () => level(path, "key"));
export const lifted = (path) =>
  until("key and PTT to lift", () => level(path, "key") === false && level(path, "ptt") === false);

/** The newest line of a server's log of transmissions. */
export const lastTransmission = (server) =>
  JSON.parse(readFileSync(server.journal, "utf8").trim().split("\n").at(-1));

/** The keyer process of a running Brass. */
export function keyerPid(pid) {
  const [child] = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ");
  assert.match(child, /^\d+$/);
  return Number(child);
}

/** Starts `brass send`. `ended` gives its `status`, `stdout` and `stderr`. */
export function startSend(args, { input = "", env = {} } = {}) {
  const state = { XDG_STATE_HOME: newPath("state"), STATE_DIRECTORY: "" };
  const child = spawn(BRASS, ["send", ...[...PATIENT, ...args].map(String)], {
    env: { ...process.env, ...state, ...env },
  });
  const stdout = [];
  let stderr = "";
  child.stdout.on("data", (data) => stdout.push(data));
  child.stderr.on("data", (data) => (stderr += data));
  allowEarlyEnd(child.stdin).end(input);
  const closed = inTime("the sending to end", once(child, "close")).finally(() => child.kill());
  const ended = closed.then(([status]) => ({ status, stdout: Buffer.concat(stdout), stderr }));
  return { child, ended };
}

export const send = (args, options) => startSend(args, options).ended;

export async function mustSend(args, options) {
  const result = await send(args, options);
  assert.equal(result.status, 0, result.stderr);
  return result;
}

/** As `withServer`, keying into the file `server.edges`. */
export function withKeyer({ source = QUIET_SOURCE, args = [], limits = PATIENT, ...options }, use) {
  const [edges, tokenFile, journal] = ["edges", "token", "journal"].map(newPath);
  writeFileSync(tokenFile, `${TOKEN}\n`);
  const keyer = ["--keyer", `log:${edges}`, "--keyer-token-file", tokenFile];
  const all = [...source, ...keyer, "--keyer-log", journal, ...limits, ...args];
  return withServer({ args: all, input: FIRST_SAMPLES, ...options }, (server) =>
    use(Object.assign(server, { edges, journal })),
  );
}

/** A client with the Origin of the server's own page. */
export async function connectPage(server, options) {
  const client = await connect(server, { origin: new URL(server.url).origin, ...options });
  client.must = async (request) => {
    const answer = await client.ask(assertValid(request, "request"));
    assert.equal(answer.type, "ok", answer.message);
  };
  client.refused = async (request, pattern) =>
    assert.match((await client.ask(request)).message ?? "ok", pattern);
  client.latest = (type) => client.all(type).at(-1);
  client.onAir = (on) =>
    until(`PTT to be ${on}`, () => client.latest("key_state").transmitting === on);
  client.stopped = (reason) =>
    until(`a stop for ${reason}`, () =>
      client.all("key_stopped").some((stop) => stop.reason === reason),
    );
  client.sent = (position) =>
    until(`text up to ${position}`, () => client.latest("key_progress")?.sent === position);
  return client;
}

/** A client that holds the key, and keeps up its heartbeat until `fallSilent()`. */
export async function takeKey(server, { request, ...options } = {}) {
  const client = await connectPage(server, options);
  await client.must({ type: "key_take", token: TOKEN, name: "DL1ABC", ...request });
  const beat = () => client.socket.send(JSON.stringify({ type: "key_alive" }));
  const timer = setInterval(beat, HEARTBEAT_MS).unref();
  client.fallSilent = () => clearInterval(timer);
  client.socket.on("close", client.fallSilent);
  return client;
}
