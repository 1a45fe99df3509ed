// Runs `brass serve` on loopback, and connects to it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import WebSocket from "ws";
import { BRASS } from "./brass.js";

const PATIENCE_MS = 120_000;

/** Polls until `condition` gives something truthy, and returns that. */
export async function until(what, condition) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(20)) {
    const result = await condition();
    if (result) return result;
  }
  assert.fail(`Gave up waiting for ${what}`);
}

/** Starts a server, runs `use` with it, and checks that it then stops cleanly. */
export async function withServer({ args = [], port = 0, input, signal = "SIGTERM" }, use) {
  const child = spawn(BRASS, ["serve", "--http", `127.0.0.1:${port}`, ...args.map(String)]);
  const closed = once(child, "close");
  const server = { stdin: child.stdin, log: "" };
  let output = "";
  child.stdout.on("data", (data) => (output += data));
  child.stderr.on("data", (data) => (server.log += data));
  child.stdin.on("error", (error) => assert.equal(error.code, "EPIPE"));
  if (input) child.stdin.write(input);
  try {
    [server.url, server.port] = await until("the server's URL", () => {
      assert.equal(child.exitCode, null, server.log);
      return output.match(/http:\/\/127\.0\.0\.1:(\d+)\//);
    });
    await use(server);
    child.kill(signal);
    await until("the server to stop", () => child.exitCode !== null || child.signalCode !== null);
    assert.deepEqual(await closed, [0, null], server.log);
  } finally {
    child.kill("SIGKILL");
  }
}

/** A WebSocket client that collects what it is sent. Rejects if the server refuses it. */
export async function connect(server, { path = "ws", ...options } = {}) {
  const socket = new WebSocket(server.url.replace("http", "ws") + path, options);
  const messages = [];
  socket.on("message", (data) => messages.push(JSON.parse(data)));
  await once(socket, "open");
  const first = (type) => until(`a ${type}`, () => messages.find((each) => each.type === type));
  return { socket, messages, first };
}
