// Runs `brass serve` on loopback, and connects to it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { createConnection } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import WebSocket from "ws";
import { BRASS, temporaryFolder } from "./brass.js";
import { assertValid } from "./schema.js";

const PATIENCE_MS = Number(process.env.BRASS_PATIENCE_MS ?? 120_000);

const scratch = temporaryFolder();

/** Gives what the promise gives, unless that takes too long. */
export function inTime(what, promise) {
  let timer;
  const late = new Promise((_, reject) => {
    timer = setTimeout(reject, PATIENCE_MS, new Error(`Gave up waiting for ${what}`));
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** As `once`, with a limit on the wait. */
export const next = (emitter, event) => inTime(`'${event}'`, once(emitter, event));

/** A program may rightly end before it has read all of its input. */
export const allowEarlyEnd = (stdin) =>
  stdin.on("error", (error) => assert.match(error.code, /^(EPIPE|ECONNRESET)$/));

/** Polls until `condition` gives something truthy, and returns that. */
export async function until(what, condition) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(20)) {
    const result = await inTime(what, condition());
    if (result) return result;
  }
  assert.fail(`Gave up waiting for ${what}`);
}

/**
 * Starts a server with a state folder of its own, runs `use` with it, and checks that it then stops
 * cleanly.
 */
export async function withServer({ args = [], port = 0, input, signal = "SIGTERM" }, use) {
  const state = mkdtempSync(join(scratch, "state-"));
  const ports = ["--http", `127.0.0.1:${port}`, "--telnet", "127.0.0.1:0"];
  const env = { ...process.env, XDG_STATE_HOME: state, STATE_DIRECTORY: "" };
  const child = spawn(BRASS, ["serve", ...ports, ...args.map(String)], { env });
  const closed = once(child, "close");
  const server = { stdin: child.stdin, pid: child.pid, log: "", state };
  let output = "";
  child.stdout.on("data", (data) => (output += data));
  child.stderr.on("data", (data) => (server.log += data));
  allowEarlyEnd(child.stdin);
  if (input) child.stdin.write(input);
  try {
    [, server.url, server.port, server.telnetPort] = await until("the server's URL", () => {
      assert.equal(child.exitCode, null, server.log);
      return output.match(/(https?:\/\/127\.0\.0\.1:(\d+)\/\S*)\n.*:(\d+)\n/);
    });
    const result = await use(server);
    child.kill(signal);
    const ending = await inTime("the server to stop", closed);
    assert.deepEqual(ending, signal === "SIGKILL" ? [null, signal] : [0, null], server.log);
    return result;
  } catch (error) {
    console.error(server.log);
    throw error;
  } finally {
    child.kill("SIGKILL");
  }
}

/**
 * A GET on a connection of its own. The server closes an idle one, and fetch would not notice that
 * if the test had been busy meanwhile.
 */
export const fetchAfresh = (url) => fetch(url, { headers: { connection: "close" } });

/** The body of a GET, held against a definition of the schema. */
export async function getJson(server, path, definition) {
  return assertValid(await (await fetchAfresh(server.url + path)).json(), definition);
}

export async function getSpots(server, query = "") {
  return (await getJson(server, `api/spots?${query}`, "spots_response")).spots;
}

export const getStatus = (server) => getJson(server, "api/status", "status");

export const logged = (server, pattern) =>
  until(`${pattern} in the log`, () => pattern.test(server.log));

/**
 * A WebSocket client that collects what it is sent, and holds it against the schema. Rejects if the
 * server refuses it.
 */
export async function connect(server, { path = "ws", ...options } = {}) {
  const socket = new WebSocket(server.url.replace("http", "ws") + path, options);
  const messages = [];
  socket.on("message", (data) => messages.push(assertValid(JSON.parse(data))));
  let stream;
  socket.on("upgrade", (response) => (stream = response.socket));
  await next(socket, "open");
  const all = (type) => messages.filter((each) => each.type === type);
  const first = (type) => until(`a ${type}`, () => all(type)[0]);
  let requests = 0;
  const ask = (request) => {
    const ref = ++requests;
    socket.send(JSON.stringify({ ...request, ref }));
    return until("an answer", () => messages.find((each) => each.ref === ref));
  };
  // In one write, so that no time can pass between them.
  const askTogether = (several) => {
    stream.cork();
    const answers = several.map(ask);
    stream.uncork();
    return Promise.all(answers);
  };
  const ended = () =>
    until("the input's end", () => messages.find((each) => each.receivers?.[0].state === "ended"));
  return { socket, messages, all, first, ask, askTogether, ended };
}

/** A telnet client. `ask` sends a line, and gives the lines that come before the next prompt. */
export async function connectTelnet(server, login) {
  const socket = createConnection(server.telnetPort, "127.0.0.1").setEncoding("latin1");
  const closed = once(socket, "close").catch(() => {});
  const client = { socket, text: "", closed: () => inTime("the telnet port to close", closed) };
  socket.on("data", (data) => (client.text += data));
  client.lines = (pattern) => client.text.split("\r\n").filter((line) => pattern.test(line));
  client.ask = async (line) => {
    const start = client.text.length;
    socket.write(`${line}\r\n`, "latin1");
    await until("the prompt", () => client.text.slice(start).includes("CwSkimmer >\r\n"));
    return client.text.slice(start).split("\r\n").slice(0, -2);
  };
  await until("the greeting", () => /(callsign:|later\.)\r\n$/.test(client.text));
  if (login) await client.ask(login);
  return client;
}
