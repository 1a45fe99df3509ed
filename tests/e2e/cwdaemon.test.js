// Keying as a logger does it, over UDP.
import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { writeFileSync } from "node:fs";
import { describe, test } from "node:test";
import { brass } from "./support/brass.js";
import {
  countMarks,
  keyDown,
  lastTransmission,
  level,
  lifted,
  newPath,
  takeKey,
  withKeyer,
} from "./support/keying.js";
import { logged, until } from "./support/server.js";

const ESC = "\x1b";

function withLogger(args, use) {
  return withKeyer({ args: ["--cwdaemon", "127.0.0.1:0", ...args] }, async (server) => {
    const [, port] = await until("the port", () => server.log.match(/cwdaemon is at .*:(\d+)/));
    const socket = createSocket("udp4").bind(0, "127.0.0.1");
    const replies = [];
    socket.on("message", (data) => replies.push(String(data)));
    const sendOne = (datagram) =>
      new Promise((resolve) => socket.send(datagram, Number(port), "127.0.0.1", resolve));
    const logger = {
      send: (...datagrams) => Promise.all(datagrams.map(sendOne)),
      reply: () => until("a reply", () => replies.shift()),
    };
    await use(server, logger).finally(() => socket.close());
  });
}

async function lastEntry(server, pattern) {
  await logged(server, pattern);
  return lastTransmission(server);
}

describe("cwdaemon", { concurrency: 4 }, () => {
  test("sends text with its prosigns, and replies when it has gone out", () =>
    withLogger(["--ptt-tail-ms", 1000], async (server, logger) => {
      logger.send(`${ESC}260`, `${ESC}299`, `${ESC}3800`, `${ESC}hdone`, "e#<\r\n");
      assert.equal(await logger.reply(), "hdone\r\n");
      assert.equal(countMarks(server.edges), 7);
      logger.send("t^ignored");
      assert.equal(await logger.reply(), "t\r\n");
      assert.equal(countMarks(server.edges), 8);
      await logged(server, /'#' has no Morse code[^]*\(done\): e<SK>/);
    }));

  test("changes speed and spacing within the text", () =>
    // Within the long lead, the keyer process gets both letters however busy the machine is.
    withLogger(["--ptt-lead-ms", 1000], async (server, logger) => {
      // A dit at 20 WPM, a gap of five, and a dah at 30 WPM.
      logger.send("--~E+++++T");
      assert.equal((await lastEntry(server, /\(done\): ET/)).duration_s, 0.48);
    }));

  test("aborts, tunes and holds PTT", () =>
    withLogger([], async (server, logger) => {
      logger.send(`${"0".repeat(200)}^`);
      await keyDown(server.edges);
      logger.send(`${ESC}4`);
      assert.equal(await logger.reply(), "break\r\n");
      await lifted(server.edges);
      logger.send(`${ESC}c10`);
      await keyDown(server.edges);
      logger.send(`${ESC}c0`);
      assert.equal((await lastEntry(server, /\): tune/)).outcome, "stop");
      await lifted(server.edges);
      logger.send(`${ESC}a1`);
      await until("PTT", () => level(server.edges, "ptt"));
      logger.send(`${ESC}a0`);
      await lifted(server.edges);
    }));

  test("ends a tune that followed an abort at once", () =>
    withLogger([], async (server, logger) => {
      logger.send(`${ESC}c10`);
      await keyDown(server.edges);
      // Both wait for the server, so the tune starts before the abort's key-up is reported.
      process.kill(server.pid, "SIGSTOP");
      await logger.send(`${ESC}4`, `${ESC}c10`);
      process.kill(server.pid, "SIGCONT");
      await until("the second tune", () => countMarks(server.edges) === 2);
      logger.send(`${ESC}c0`);
      assert.equal((await lastEntry(server, /\): tune[^]*\): tune/)).outcome, "stop");
    }));

  for (const [limit, request, reason] of [
    ["--max-key-down", `${ESC}c10`, "key_down_limit"],
    ["--max-transmit", `${ESC}a1`, "transmit_limit"],
  ]) {
    test(`is held to ${limit}`, () =>
      withLogger([limit, 0.5], async (server, logger) => {
        logger.send(request);
        assert.equal((await lastEntry(server, /cwdaemon sent/)).outcome, reason);
        assert.equal(level(server.edges, "ptt"), false);
      }));
  }

  test("cannot send while an operator holds the key", () =>
    withLogger([], async (server, logger) => {
      await takeKey(server);
      logger.send("E^");
      assert.equal(await logger.reply(), "break\r\n");
      await logged(server, /DL1ABC holds the key/);
      assert.equal(countMarks(server.edges), 0);
    }));

  test("stays on loopback unless the owner says otherwise", () => {
    const file = newPath("brass.ini");
    const settings = "[keyer]\noutput = log:edges\n[cwdaemon]\nlisten = 0.0.0.0:6789\n";
    writeFileSync(file, settings);
    assert.match(brass(["check-config", file]).stderr, /anyone who reaches it can transmit/);
    writeFileSync(file, `${settings}allow-network = yes\n`);
    assert.equal(brass(["check-config", file]).status, 0);
  });
});
