// Whatever fails, the key comes up and nothing is sent late. tests/bench/keying.js times it.
import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import {
  PATIENT,
  TOKEN,
  connectPage,
  countMarks,
  keyDown,
  keyerPid,
  lifted,
  readEdges,
  takeKey,
  withKeyer,
} from "./support/keying.js";
import { logged, until } from "./support/server.js";

const WATCHFUL = [...PATIENT, "--keyer-timeout", 2];

async function holdKeyDown(server) {
  const page = await takeKey(server);
  await page.must({ type: "key_edge", down: true, t_ms: 0 });
  await keyDown(server.edges);
  return page;
}

/** Fails if it took so long that another deadline may have lifted the key. */
async function liftedAfter(server, cause) {
  const start = performance.now();
  cause();
  await lifted(server.edges);
  assert.ok(performance.now() - start < 9000);
}

/** A new holder's dit is the next and only mark. */
async function assertNothingIsLeft(server) {
  const before = countMarks(server.edges);
  const page = await connectPage(server);
  const take = { type: "key_take", token: TOKEN };
  await until("the key", async () => (await page.ask(take)).type === "ok");
  await page.must({ type: "key_text", text: "E" });
  await page.sent(1);
  await lifted(server.edges);
  assert.equal(countMarks(server.edges), before + 1);
}

describe("the key comes up", { concurrency: 6 }, () => {
  for (const how of ["close", "terminate"]) {
    test(`when the connection gets a ${how}, and its text is dropped`, () =>
      withKeyer({}, async (server) => {
        const page = await takeKey(server);
        await page.must({ type: "key_text", text: "0".repeat(200) });
        await keyDown(server.edges);
        await liftedAfter(server, () => page.socket[how]());
        await logged(server, /\(released\)/);
        await assertNothingIsLeft(server);
      }));
  }

  for (const signal of ["SIGKILL", "SIGTERM"]) {
    test(`when the server gets ${signal}`, async () => {
      const server = await withKeyer({ signal }, async (running) => {
        await holdKeyDown(running);
        return running;
      });
      await liftedAfter(server, () => {});
    });
  }

  for (const [signal, limits, cause] of [
    ["SIGKILL", PATIENT, /has died/],
    ["SIGABRT", PATIENT, /has died/],
    ["SIGTERM", PATIENT, /has died/],
    ["SIGSTOP", WATCHFUL, /has frozen/],
  ]) {
    test(`when the keyer process gets ${signal}`, () =>
      withKeyer({ limits }, async (server) => {
        const page = await holdKeyDown(server);
        await liftedAfter(server, () => process.kill(keyerPid(server.pid), signal));
        await page.stopped("failed");
        await logged(server, cause);
        await page.refused({ type: "key_take", token: TOKEN }, /has failed/);
        assert.equal(page.latest("key_state").state, "failed");
      }));
  }

  test("when the server hangs up, though the client never answers that", () =>
    withKeyer({ limits: WATCHFUL }, async (server) => {
      const page = await holdKeyDown(server);
      page.socket.pause();
      await liftedAfter(server, () => page.socket.send(" ".repeat(5000)));
      assert.equal(
        (await until("the outcome", () => server.log.match(/\((\w+)\): live/)))[1],
        "released",
      );
      page.socket.terminate();
    }));

  test("when the keyer process thaws, and finds a stop and then text waiting", () =>
    withKeyer({ limits: WATCHFUL }, async (server) => {
      const page = await takeKey(server);
      process.kill(keyerPid(server.pid), "SIGSTOP");
      await page.must({ type: "key_stop" });
      await page.must({ type: "key_text", text: "LATE" });
      await sleep(1000 * WATCHFUL.at(-1) + 100);
      process.kill(keyerPid(server.pid), "SIGCONT");
      await page.stopped("stalled");
      assert.deepEqual(readEdges(server.edges), []);
      await assertNothingIsLeft(server);
    }));

  test("when the link falls silent, and what comes late is refused", () =>
    withKeyer({ limits: WATCHFUL }, async (server) => {
      const page = await holdKeyDown(server);
      await liftedAfter(server, page.fallSilent);
      await page.stopped("silent_link");
      await page.refused({ type: "key_text", text: "LATE" }, /do not hold/);
      await assertNothingIsLeft(server);
    }));

  test("when the server freezes, and what waited for it is refused", () =>
    withKeyer({ limits: WATCHFUL, args: ["--cwdaemon", "127.0.0.1:0"] }, async (server) => {
      const [, port] = await until("the port", () => server.log.match(/cwdaemon is at .*:(\d+)/));
      const page = await holdKeyDown(server);
      await liftedAfter(server, () => process.kill(server.pid, "SIGSTOP"));
      const late = page.refused({ type: "key_text", text: "LATE" }, /do not hold/);
      const logger = createSocket("udp4");
      await new Promise((resolve) => logger.send("LATE", Number(port), "127.0.0.1", resolve));
      logger.close();
      process.kill(server.pid, "SIGCONT");
      await Promise.all([late, page.stopped("stalled"), logged(server, /cwdaemon: .*stale/)]);
      assert.equal(countMarks(server.edges), 1);
      await assertNothingIsLeft(server);
    }));

  for (const [limit, reason, request] of [
    ["--max-key-down", "key_down_limit", { type: "key_edge", down: true, t_ms: 0 }],
    ["--max-transmit", "transmit_limit", { type: "key_edge", down: true, t_ms: 0 }],
    ["--max-transmit", "transmit_limit", { type: "key_text", text: "5".repeat(200) }],
    ["--max-transmit", "transmit_limit", { type: "key_tune" }],
  ]) {
    test(`at ${limit}, for ${request.type}, and then rests`, () =>
      withKeyer({ args: [limit, 0.5] }, async (server) => {
        const page = await takeKey(server);
        // Sent from the handler, so that the rest cannot be over yet.
        page.socket.on("message", (data) => {
          if (JSON.parse(data).reason === reason) page.socket.send('{"type":"key_tune"}');
        });
        await page.must(request);
        await page.stopped(reason);
        await lifted(server.edges);
        assert.match((await page.first("error")).message, /let the transmitter rest/);
      }));
  }

  for (const [what, edge] of [
    ["goes back in time", { down: false, t_ms: -1 }],
    ["is far in the future", { down: false, t_ms: 3_600_000 }],
    ["is malformed", { down: "no", t_ms: 1 }],
  ]) {
    test(`when the key-up ${what}`, () =>
      withKeyer({}, async (server) => {
        const page = await holdKeyDown(server);
        await liftedAfter(server, () => page.ask({ type: "key_edge", ...edge }));
        await page.stopped("bad_timing");
        assert.equal(readEdges(server.edges).length, 4);
      }));
  }
});
