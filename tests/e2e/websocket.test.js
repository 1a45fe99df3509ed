import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { replayEvents, temporaryFolder, textOf } from "./support/brass.js";
import { pastSpots, writeHistory } from "./support/history.js";
import { CALLS, makeSpot, pipe, send } from "./support/pipe.js";
import { assertValid } from "./support/schema.js";
import { connect, next, until, withServer } from "./support/server.js";
import { CALL, CQ, TONE_HZ, encode, morseIq } from "./support/signal.js";

const STATION_HZ = 7020000 + TONE_HZ;

const subscribe = async (client, topic, more) => {
  const request = assertValid({ type: "subscribe", topic, ...more }, "request");
  assert.equal((await client.ask(request)).type, "ok");
};
const levels = ({ rows, floor_db, step_db }) =>
  rows.map((row) => [...Buffer.from(row, "base64")].map((byte) => floor_db + step_db * byte));

/** Counts the marks in a run of levels in dB. */
function countMarks(db) {
  const threshold = Math.max(...db) - 6;
  return db.filter((level, i) => level > threshold && !(db[i - 1] > threshold)).length;
}

/** Sends the samples a frame at a time, as a radio would, so that no frame is dropped. */
async function play(server, client, text) {
  const bytes = encode(morseIq(text), "cs16");
  for (let start = 0; start < bytes.length; start += 16000) {
    server.stdin.write(bytes.subarray(start, start + 16000));
    await client.ask({ type: "unsubscribe", topic: "spots" });
  }
  server.stdin.end();
  await client.ended();
}

test("a replay's events fit the schema", () => {
  const events = replayEvents(pipe().args.slice(1), { input: encode(morseIq(), "cs16") });
  const types = new Set(events.map((event) => assertValid(event).type));
  assert.deepEqual([...types].sort(), ["closed", "draft", "spot", "text"]);
});

test("spots come unasked, and text only on request, after a snapshot", () =>
  withServer(pipe(["--call", "ea8/k1a"]), async (server) => {
    const plain = await connect(server);
    const spot = await makeSpot(server, CALL);
    assert.deepEqual(await plain.first("spot"), spot);
    assert.deepEqual([spot.node, spot.spotter, spot.band], ["EA8-K1A", "EA8/K1A", "40m"]);

    const late = await connect(server);
    assert.deepEqual((await late.first("hello")).spots, [spot]);
    await subscribe(late, "text");
    send(server, "CQ DE");
    server.stdin.end();
    await late.ended();
    const [known] = late.all("transcripts")[0].channels;
    assert.equal(known.call, CALL);
    const joined =
      known.text +
      late
        .all("text")
        .map(({ text }) => text)
        .join("");
    assert.equal(joined, `${CQ} CQ DE`);
    await late.ask({ type: "transcript", channel: known.channel });
    assert.equal(late.all("transcript")[0].text, joined);
    assert.equal(textOf(plain.messages), "");
  }));

test("waterfall rows, channels and audio show the station, and each of its marks", () =>
  withServer(pipe(), async (server) => {
    const [wide, near] = [await connect(server), await connect(server)];
    await subscribe(wide, "waterfall", { columns: 400 });
    await subscribe(wide, "channels");
    const range = { low_hz: STATION_HZ - 105, high_hz: STATION_HZ + 105, columns: 21 };
    await subscribe(near, "waterfall", { ...range, close_up: true });
    await subscribe(near, "audio", { freq_hz: STATION_HZ });
    await play(server, near, "CQ CQ DE K1A");
    await wide.ended();
    const marks = 4 + 4 + 4 + 4 + 3 + 1 + 3 + 5 + 2;

    const rows = wide.all("waterfall").flatMap(levels);
    const sums = rows[0].map((_, column) => rows.reduce((sum, row) => sum + row[column], 0));
    const peakHz = 7016000 + 20 * (sums.indexOf(Math.max(...sums)) + 0.5);
    assert.ok(sums.length === 400 && Math.abs(peakHz - STATION_HZ) <= 20, `${peakHz}`);
    const stations = wide.all("channels").flatMap(({ channels }) => channels);
    assert.ok(stations.some((each) => each.sending && Math.abs(each.freq_hz - STATION_HZ) < 5));
    assert.deepEqual(wide.all("audio"), []);

    assert.equal(
      countMarks(
        near
          .all("waterfall")
          .flatMap(levels)
          .map((row) => row[10]),
      ),
      marks,
    );
    const signal = near
      .all("audio")
      .flatMap(({ i, q, scale }) =>
        i.map((_, k) => 20 * Math.log10(scale * Math.hypot(i[k], q[k]))),
      );
    assert.equal(countMarks(signal), marks);
  }));

test("audio can be asked for by channel, and ended", () =>
  withServer(pipe(), async (server) => {
    const { channel } = await makeSpot(server, CALL);
    const client = await connect(server);
    await subscribe(client, "audio", { channel });
    send(server, "E", { tailS: 1 });
    assert.ok(Math.abs((await client.first("audio")).freq_hz - STATION_HZ) < 5);
    await client.ask({ type: "unsubscribe", topic: "audio" });
    const count = client.all("audio").length;
    server.stdin.end(encode(morseIq("E"), "cs16"));
    await client.ended();
    assert.equal(client.all("audio").length, count);
  }));

test("resuming gives each missed spot once and in order, and then the live ones", () => {
  const past = pastSpots(1234, 1000);
  const db = writeHistory(join(temporaryFolder(), "spots.db"), past);
  return withServer(pipe(["--db", db]), async (server) => {
    const missed = await makeSpot(server, CALLS[0]);
    const client = await connect(server, { path: "ws?after=34" });
    const racing = await makeSpot(server, CALLS[1]);
    assert.equal((await client.first("resumed")).complete, true);
    const live = await makeSpot(server, CALLS[2]);
    await until("the live spot", () => client.all("spot").at(-1).id === live.id);
    assert.deepEqual(client.all("spot"), [...past.slice(34), missed, racing, live]);
    assert.deepEqual(client.messages[0].spots, []);
  });
});

test("a bad request is explained, and the connection goes on", () =>
  withServer(pipe(), async (server) => {
    const client = await connect(server);
    const waterfall = { type: "subscribe", topic: "waterfall" };
    for (const [request, pattern] of [
      [{ type: "dance" }, /type must be/],
      [{ type: "subscribe", topic: "news" }, /topic must be/],
      [{ ...waterfall, receiver: "none" }, /no receiver 'none'/],
      [{ ...waterfall, columns: 1e6 }, /columns .* 4096/],
      [{ ...waterfall, low_hz: "low" }, /low_hz must be a number/],
      [{ ...waterfall, low_hz: 2, high_hz: 1 }, /below high_hz/],
      [{ ...waterfall, close_up: true }, /narrow the range/],
      [{ type: "subscribe", topic: "audio", channel: 99 }, /channel must be/],
    ]) {
      assert.match((await client.ask(request)).message, pattern);
    }
    client.socket.send("{");
    await until("an error", () => /JSON/.test(client.messages.at(-1).message));
    await subscribe(client, "text");
    await assert.rejects(connect(server, { path: "ws?after=soon" }), /400/);
    await assert.rejects(connect(server, { path: "ws?topics=news" }), /400/);
  }));

test("past the limits on size, rate and views, a client is told why", () =>
  withServer(pipe(), async (server) => {
    const [long, fast] = [await connect(server), await connect(server)];
    const closings = [next(long.socket, "close"), next(fast.socket, "close")];
    long.socket.send(" ".repeat(5000));
    for (let i = 0; i < 2000; i++) fast.socket.send("{}");
    assert.match(String(await closings[0]), /^1009,.*4096 bytes/);
    assert.match(String(await closings[1]), /^1008,.*50 requests/);

    const view = async (columns) =>
      (await connect(server)).ask({ type: "subscribe", topic: "waterfall", columns });
    const answers = await Promise.all(Array.from({ length: 64 }, (_, i) => view(i + 1)));
    assert.ok(answers.every(({ type }) => type === "ok"));
    assert.match((await view(100)).message, /64 views/);
    assert.equal((await view(64)).type, "ok");
  }));
