import assert from "node:assert/strict";
import { once } from "node:events";
import { createConnection } from "node:net";
import { test } from "node:test";
import { brass, replayEvents, temporaryFolder, textOf } from "./support/brass.js";
import { pipe } from "./support/pipe.js";
import { connect, connectTelnet, getSpots, until, withServer } from "./support/server.js";
import { CALL, CQ, RATE_HZ, encode, morseIq, saverIn, wav } from "./support/signal.js";

const MAX_WEBSOCKETS = 512;
const MAX_CONNECTIONS = 768;

const PIPE = pipe();
const WITH_TEXT = { path: "ws?topics=spots,text" };

const save = saverIn(temporaryFolder());

const succeeds = (promise) => promise.then(Boolean, () => false);

test("the demo is labelled as simulated, and its spots are in the API, newest first", () =>
  withServer({ signal: "SIGINT" }, async (server) => {
    const client = await connect(server, WITH_TEXT);
    const logger = await connectTelnet(server, "K1ABC");
    const liveSpots = () => client.messages.filter((message) => message.type === "spot");
    await until("two spots", () => liveSpots().length >= 2);
    const [hello] = client.messages;
    const events = client.messages.filter((message) => message.channel);
    assert.deepEqual(
      [hello.type, hello.protocol, hello.receivers[0].simulated],
      ["hello", 1, true],
    );
    assert.match(server.log, /simulated/);
    assert.ok(events.some((event) => event.type === "text"));
    for (const event of events) {
      assert.equal(event.simulated, true);
      assert.ok(Math.abs(Date.parse(event.utc) - Date.now()) < 3_600_000, event.utc);
    }
    await until("a remark", () => logger.lines(/^Not a spot \(simulated band\)/).length);
    assert.deepEqual(logger.lines(/DX de/), []);
    const seen = liveSpots().reverse();
    const ids = new Set(seen.map((spot) => spot.id));
    assert.deepEqual(
      (await getSpots(server)).filter((spot) => ids.has(spot.id)),
      seen,
    );
  }));

test("a pipe gives the events of a replay, and the server outlives it", () =>
  withServer(PIPE, async (server) => {
    const samples = encode(morseIq(), "cs16");
    const client = await connect(server, WITH_TEXT);
    server.stdin.end(samples);
    await client.ended();

    const events = client.messages.filter((message) => message.channel);
    for (const event of events) {
      for (const key of ["utc", "id", "node", "receiver", "band", "heard_by"]) delete event[key];
    }
    const input = Buffer.concat([PIPE.input, samples]);
    assert.equal(textOf(events), CQ);
    assert.deepEqual(events, replayEvents(PIPE.args.slice(1), { input }));
    assert.deepEqual(
      (await getSpots(server)).map((spot) => spot.call),
      [CALL],
    );
    assert.equal((await (await connect(server)).first("hello")).receivers[0].state, "ended");
  }));

test("a file is played no faster than real time, and only its name is given out", async () => {
  const lengthMs = 2000;
  const path = save("short.wav", wav(new Float32Array((RATE_HZ * lengthMs) / 1000), 1));
  const startedMs = performance.now();
  await withServer({ args: ["--source", path] }, async (server) => {
    const client = await connect(server);
    const [{ name, state, simulated, audio, rate_hz }] = (await client.ended()).receivers;
    assert.ok(performance.now() - startedMs >= lengthMs);
    assert.deepEqual(
      { name, state, simulated, audio, rate_hz },
      {
        name: "short.wav",
        state: "ended",
        simulated: false,
        audio: true,
        rate_hz: RATE_HZ,
      },
    );
  });
});

test("HTTP: the page under a strict policy, and plain refusals", () =>
  withServer(PIPE, async (server) => {
    const page = await fetch(server.url);
    assert.match(page.headers.get("content-type"), /^text\/html/);
    assert.match(page.headers.get("content-security-policy"), /^default-src 'none';/);
    assert.doesNotMatch(page.headers.get("content-security-policy"), /unsafe/);
    const html = await page.text();
    assert.match(html, /<title>Brass<\/title>[^]*<\/html>\n$/);
    const head = await fetch(server.url, { method: "HEAD" });
    assert.equal(Number(head.headers.get("content-length")), Buffer.byteLength(html));
    assert.deepEqual(await getSpots(server), []);
    assert.equal((await fetch(`${server.url}missing`)).status, 404);
    assert.equal((await fetch(`${server.url}ws`)).status, 400);
    assert.equal((await fetch(`${server.url}api/spots`, { method: "POST" })).status, 405);
  }));

test("the WebSocket is only at /ws, and not for other sites' pages", () =>
  withServer(PIPE, async (server) => {
    await assert.rejects(connect(server, { path: "socket" }), /404/);
    await assert.rejects(connect(server, { origin: "http://127.0.0.1:1" }), /403/);
    const own = await connect(server, { origin: server.url.slice(0, -1) });
    assert.equal((await own.first("hello")).receivers[0].center_hz, 7020000);
  }));

test("past the limit on WebSockets, clients are refused until one leaves", () =>
  withServer(PIPE, async (server) => {
    const clients = [];
    while (clients.length < MAX_WEBSOCKETS) clients.push(await connect(server));
    await assert.rejects(connect(server), /503/);
    assert.deepEqual(await getSpots(server), []);
    clients[0].socket.close();
    await until("room for a client", () => succeeds(connect(server)));
  }));

test("past the limit on connections, the next is refused until some leave", () =>
  withServer(PIPE, async (server) => {
    const sockets = [];
    while (sockets.length <= MAX_CONNECTIONS) {
      sockets.push(createConnection(server.port, "127.0.0.1"));
      await once(sockets.at(-1), "connect");
    }
    assert.match(String(await once(sockets.at(-1), "data")), /^HTTP\/1.1 503 /);
    for (const socket of sockets) socket.destroy();
    await until("room for a client", () => succeeds(getSpots(server)));
  }));

test("a port in use is named", () =>
  withServer(PIPE, (server) => {
    for (const [flag, other] of [
      ["--http", "--telnet"],
      ["--telnet", "--http"],
    ]) {
      const ports = [flag, `127.0.0.1:${server.port}`, other, "127.0.0.1:0"];
      const { status, stdout, stderr } = brass(["serve", ...ports, "--db", "off"]);
      assert.deepEqual([status, stdout], [1, ""], stderr);
      assert.match(stderr, new RegExp(`^brass: .*127.0.0.1:${server.port}.*in use.*${flag}\n$`));
    }
  }));

test("a missing source is one line, and exit 1", () => {
  const { status, stderr } = brass([
    "serve",
    "--http",
    "127.0.0.1:0",
    "--telnet",
    "off",
    "--db",
    "off",
    "--source",
    "missing.wav",
  ]);
  assert.equal(status, 1);
  assert.equal(stderr, "brass: cannot open missing.wav: No such file or directory\n");
});
