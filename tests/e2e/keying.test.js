// The keying protocol: who may take the key, and the ways to send.
import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { brass } from "./support/brass.js";
import { makeCertificate } from "./support/daemons.js";
import {
  TOKEN,
  connectPage,
  countMarks,
  keyDown,
  lastTransmission,
  lifted,
  newPath,
  readEdges,
  takeKey,
  withKeyer,
} from "./support/keying.js";
import { connect, getSpots, logged, until, withServer } from "./support/server.js";
import { RATE_HZ, encode, morseIq } from "./support/signal.js";

const TAKE = { type: "key_take", token: TOKEN };
const NAMED = ["--http-hosts", "shack.example"];
// How a reverse proxy on this machine passes on a browser from elsewhere.
const proxied = (scheme) => ({
  headers: { Host: "shack.example" },
  origin: `${scheme}://shack.example`,
});

const CF32_BYTES_PER_S = 8 * RATE_HZ;
const cq = (call) => encode(morseIq(`CQ CQ DE ${call} ${call} ${call} K`, { tailS: 12 }), "cf32");

async function transmit(server) {
  const page = await takeKey(server);
  await page.must({ type: "key_tune" });
  await page.onAir(true);
  return page;
}

describe("keying", { concurrency: 4 }, () => {
  test("transmit is off until it is configured", () =>
    withServer({}, async (server) => {
      const page = await connectPage(server);
      await page.must({ type: "key_watch" });
      assert.equal(page.latest("key_state").state, "off");
      await page.refused(TAKE, /transmit is off/);
      await page.refused({ type: "key_text", text: "E" }, /transmit is off/);
    }));

  test("a token is made for its owner alone, and a weak one is refused", async () => {
    await withServer({ args: ["--keyer", `log:${newPath("edges")}`] }, async (server) => {
      const path = join(server.state, "brass", "keyer-token");
      const token = readFileSync(path, "utf8").trim();
      assert.equal(statSync(path).mode & 0o777, 0o600);
      assert.match(token, /^[0-9a-f]{48}$/);
      const page = await connectPage(server);
      await until("the key", async () => (await page.ask({ ...TAKE, token })).type === "ok");
      assert.equal(page.latest("key_state").timeout_s, 0.75);
      assert.ok(server.log.includes(path) && !server.log.includes(token));
    });
    const file = newPath("brass.ini");
    writeFileSync(file, "[keyer]\ntoken = hunter2\n");
    const { stderr } = brass(["check-config", file]);
    assert.match(stderr, /:2: token: a token needs 20/);
    assert.doesNotMatch(stderr, /hunter2/);
  });

  test("nothing is keyed without the token, and wrong ones are slowed down", () =>
    withKeyer({}, async (server) => {
      const page = await connectPage(server);
      for (const type of ["key_text", "key_tune", "key_edge", "key_set", "rig_tune"]) {
        await page.refused({ type, text: "E", down: true, t_ms: 0 }, /do not hold the key/);
      }
      await page.refused({ type: "key_take" }, /not the token/);
      const wrong = { ...TAKE, token: TOKEN.slice(0, -1) };
      const answers = await page.askTogether([...Array(8).fill(wrong), TAKE]);
      assert.match(answers[0].message, /not the token/);
      assert.match(answers.at(-1).message, /too many wrong tokens/);
      await assert.rejects(connectPage(server, { path: `ws?token=${TOKEN}` }), /400/);
      assert.deepEqual(readEdges(server.edges), []);
      assert.ok(!server.log.includes(wrong.token));
    }));

  test("the key needs a matching Origin, and TLS for a browser elsewhere", () =>
    withKeyer({ args: NAMED }, async (server) => {
      await assert.rejects(connect(server, { origin: "http://other.example" }), /403/);
      await (await connectPage(server, { origin: undefined })).refused(TAKE, /Origin/);
      const plain = await connectPage(server, proxied("http"));
      await plain.must({ type: "key_watch" });
      assert.match(plain.latest("key_state").refusal, /needs HTTPS/);
      await plain.refused(TAKE, /needs HTTPS/);
      await takeKey(server, proxied("https"));
    }));

  test("its own TLS will do, and the owner may do without", async () => {
    const { certificate, key } = makeCertificate(join(newPath("any"), ".."), "shack");
    const tls = ["--tls-certificate", certificate, "--tls-key", key];
    await withKeyer({ args: [...NAMED, ...tls] }, (server) =>
      takeKey(server, { ...proxied("http"), ca: readFileSync(certificate), servername: "" }),
    );
    await withKeyer({ args: [...NAMED, "--keyer-allow-without-tls"] }, (server) =>
      takeKey(server, proxied("http")),
    );
  });

  test("one operator holds the key, until another takes it by force", () =>
    withKeyer({}, async (server) => {
      const first = await takeKey(server);
      await first.must({ type: "key_tune" });
      await keyDown(server.edges);
      const second = await connectPage(server);
      await second.refused(TAKE, /DL1ABC holds the key/);
      await second.must({ ...TAKE, name: "K1ABC", force: true });
      await first.stopped("taken");
      await lifted(server.edges);
      await first.refused({ type: "key_text", text: "E" }, /do not hold/);
      const { holder, yours } = first.latest("key_state");
      assert.deepEqual([holder, yours, second.latest("key_state").yours], ["K1ABC", false, true]);
    }));

  test("text is reported letter by letter, can be edited until it is fixed, and is logged", () =>
    withKeyer({}, async (server) => {
      const page = await takeKey(server);
      await page.must({ type: "key_set", wpm: 70 });
      await page.refused({ type: "key_set", wpm: 71 }, /from 5 to 70/);
      await page.refused({ type: "key_text", text: "E#" }, /'#' has no Morse/);
      await page.refused({ type: "key_text", text: "E".repeat(9), at: 1 }, /from 0 to 0/);
      const answers = await page.askTogether([
        { type: "key_text", text: "é 00 WRONG" },
        { type: "key_text", text: "<SK>", at: 5 },
        { type: "key_text", text: "", at: 0 },
        { type: "key_tune" },
      ]);
      assert.equal(answers.map((answer) => answer.type).join(), "ok,ok,error,error");
      await page.sent(9);
      const positions = new Set(page.all("key_progress").map((progress) => progress.sent));
      assert.deepEqual([...positions], [0, 1, 2, 3, 4, 5, 9]);
      assert.equal(countMarks(server.edges), 5 + 5 + 5 + 6);
      await lifted(server.edges);
      await page.must({ type: "key_release" });
      const entry = lastTransmission(server);
      assert.deepEqual([entry.holder, entry.address], ["DL1ABC", "127.0.0.1"]);
      assert.match(entry.text, /<SK>$/);
    }));

  test("a tune lasts as long as it was asked to", () =>
    withKeyer({}, async (server) => {
      const page = await takeKey(server);
      await page.refused({ type: "key_tune", duration_s: 61 }, /duration_s .* to 60/);
      await page.must({ type: "key_tune", duration_s: 0.25 });
      await logged(server, /\(done\): tune/);
      assert.equal(lastTransmission(server).duration_s, 0.25);
    }));

  test("a stop drops the text and keeps the key", () =>
    withKeyer({}, async (server) => {
      const page = await takeKey(server);
      await page.must({ type: "key_text", text: "0".repeat(4000) });
      await page.refused({ type: "key_text", text: "0".repeat(4000) }, /at most 4096/);
      await keyDown(server.edges);
      await page.must({ type: "key_stop" });
      await lifted(server.edges);
      const [before, { sent, length }] = [countMarks(server.edges), page.latest("key_progress")];
      assert.equal(length, sent);
      await page.must({ type: "key_text", text: "E" });
      await page.sent(sent + 1);
      assert.equal(countMarks(server.edges), before + 1);
    }));

  test("live edges are played by their timestamps, not as they arrive", () =>
    withKeyer({}, async (server) => {
      const page = await takeKey(server);
      const stamps = [0, 200, 400, 600];
      const sentS = Number(process.hrtime.bigint()) / 1e9;
      await page.askTogether(
        stamps.map((t_ms, index) => ({ type: "key_edge", down: index % 2 === 0, t_ms })),
      );
      await logged(server, /\(done\): live/);
      const entry = lastTransmission(server);
      assert.deepEqual([entry.way, entry.marks], ["live", 2]);
      // A busy machine can make an edge late, but never early.
      const onTime = readEdges(server.edges, "key").map(({ t }, i) => t > sentS + stamps[i] / 1e3);
      assert.deepEqual(onTime, [true, true, true, true]);
    }));

  test("our own transmission is not decoded, and the receiver keeps time through it", () =>
    withKeyer({ args: ["--format", "cf32", "--mute-tail-ms", 0] }, async (server) => {
      const page = await transmit(server);
      const own = cq("K1ABC");
      // By the end of this write, only some of its silent tail can still be in the pipe.
      await new Promise((resolve) => server.stdin.write(own, resolve));
      await page.must({ type: "key_stop" });
      await page.onAir(false);
      server.stdin.end(cq("DL1ABC"));
      await page.ended();
      const spots = await getSpots(server);
      assert.deepEqual(
        spots.map((spot) => spot.call),
        ["DL1ABC"],
      );
      assert.ok(spots[0].t > own.length / CF32_BYTES_PER_S);
    }));

  for (const [call, spots] of [
    ["dl1abc", 0],
    ["K1ABC", 1],
  ]) {
    test(`${call}, listening while it transmits, spots DL1ABC ${spots} times`, () =>
      withKeyer(
        { args: ["--format", "cf32", "--keep-receiving", "--call", call] },
        async (server) => {
          const page = await transmit(server);
          server.stdin.end(cq("DL1ABC"));
          await page.ended();
          assert.equal((await getSpots(server)).length, spots);
        },
      ));
  }
});
