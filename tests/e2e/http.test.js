import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { get as getSecurely } from "node:https";
import { join } from "node:path";
import { text as readText } from "node:stream/consumers";
import { test } from "node:test";
import { brass, temporaryFolder } from "./support/brass.js";
import { freePort, makeCertificate, startDaemon } from "./support/daemons.js";
import { pastSpots, writeHistory } from "./support/history.js";
import { makeSpot, pipe } from "./support/pipe.js";
import { connect, getJson, getSpots, next, withServer } from "./support/server.js";
import { CALL, CQ } from "./support/signal.js";

const folder = temporaryFolder();
const PAST = pastSpots(1200, 60_000);
const DEMO_SPOT = { ...PAST.at(-1), id: PAST.length + 1, simulated: true };
const NEWEST_FIRST = [...PAST].reverse();
const WITH_PAST = pipe(["--db", writeHistory(join(folder, "spots.db"), [...PAST, DEMO_SPOT])]);

const getText = async (server, path) => (await fetch(server.url + path)).text();

test("a search filters, pages, and leaves out an earlier demo", () =>
  withServer(WITH_PAST, async (server) => {
    for (const [query, selects] of [
      ["call=k7a", (spot) => spot.call === "K7A"],
      ["call=K11%3F%3F*&band=", (spot) => /^K11../.test(spot.call)],
      ["band=20&kind=de,beacon", (spot) => spot.band === "20m" && spot.kind === "de"],
      ["continent=oc&min_snr_db=30", (spot) => spot.continent === "OC" && spot.snr_db >= 30],
      [`since=${PAST[5].utc}&until=${PAST[9].utc}`, (spot) => spot.id > 5 && spot.id < 10],
      ["node=attic&after=1190", (spot) => spot.id > 1190],
      ["node=att", () => false],
      ["&kind=cq&&call=k7a&", (spot) => spot.call === "K7A"],
      [`${"band=&".repeat(40)}call=k7a`, (spot) => spot.call === "K7A"],
    ]) {
      assert.deepEqual(await getSpots(server, query), NEWEST_FIRST.filter(selects), query);
    }
    assert.deepEqual(await getSpots(server, "simulated=true"), [DEMO_SPOT]);
    const page = await getJson(server, "api/spots", "spots_response");
    const last = await getJson(server, `api/spots?before=${page.next_before}`, "spots_response");
    assert.deepEqual([...page.spots, ...last.spots], NEWEST_FIRST);
    assert.equal(last.next_before, undefined);
  }));

test("a bad parameter is named", () =>
  withServer(pipe(), async (server) => {
    for (const [path, pattern] of [
      ["spots?cal=K1A", /no parameter 'cal'; choose from call, /],
      ["spots?call=K1A';--", /call takes a callsign/],
      ["spots?band=41m", /band takes/],
      ["spots.csv?since=yesterday", /since takes a time/],
      ["spots?limit=0", /limit takes/],
      [`spots?call=${"A".repeat(2000)}`, /too long/],
      ["activity?step_s=1", /longer step_s/],
      ["transcript", /give channel/],
      ["transcript?channel=5", /no text/],
    ]) {
      assert.match((await getJson(server, `api/${path}`, "error_response")).error, pattern);
    }
  }));

test("the export has every spot, and activity counts each in its step and band", () =>
  withServer(WITH_PAST, async (server) => {
    const rows = async (query) =>
      (await getText(server, `api/spots.csv?${query}`)).split("\r\n").slice(0, -1);
    const [header, ...body] = await rows("");
    assert.match(header, /^id,utc,call,freq_hz,band,kind,/);
    assert.deepEqual(
      body.map((row) => row.split(",")[2]),
      NEWEST_FIRST.map((spot) => spot.call),
    );
    assert.deepEqual(await rows("limit=600"), [header, ...body.slice(0, 600)]);
    assert.deepEqual(await rows("call=NONE"), [header]);

    const { activity } = await getJson(server, "api/activity?step_s=3600", "activity_response");
    const counts = new Map();
    for (const { utc, band } of PAST) {
      const key = `${utc.slice(0, 13)}:00:00.000Z ${band}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    assert.deepEqual(
      new Map(activity.map((each) => [`${each.utc} ${each.band}`, each.spots])),
      counts,
    );
  }));

test("transcripts, health and metrics describe a run", () =>
  withServer(pipe(), async (server) => {
    const client = await connect(server);
    const { channel } = await makeSpot(server, CALL);
    server.stdin.end();
    await client.ended();
    const { channels } = await getJson(server, "api/channels", "channels_response");
    assert.deepEqual(
      channels.map((each) => [each.channel, each.call, each.closed]),
      [[channel, CALL, true]],
    );
    assert.equal(await getText(server, `api/transcript?channel=${channel}`), `${CQ}\n`);
    assert.deepEqual(await getJson(server, "api/health", "health_response"), {
      healthy: true,
      problems: [],
    });
    const metrics = await getText(server, "metrics");
    for (const line of metrics.trimEnd().split("\n")) {
      assert.match(line, /^(# (HELP|TYPE) brass_\w+ .+|brass_\w+(\{.+\})? [\d.e+-]+)$/);
    }
    assert.match(metrics, /^brass_spots_total 1\n[^]*^brass_websocket_clients 1\n/m);
    assert.match(metrics, /^brass_receiver_up\{node="brass",receiver=".+"\} 0$/m);
  }));

test("another site's page, or its host name, gets nothing", () =>
  withServer(pipe(["--http-hosts", "shack.test"]), async (server) => {
    for (const [headers, status] of [
      [{ host: "localhost:8073" }, 200],
      [{ host: "[::1]:8073" }, 200],
      [{ host: "Shack.test", origin: "https://shack.test" }, 200],
      [{ host: "other.test", origin: "http://other.test" }, 403],
      [{ host: "localhost.other.test" }, 403],
      [{ host: "a".repeat(600) }, 403],
      [{ origin: "http://other.test" }, 403],
      [{ origin: "null" }, 403],
    ]) {
      const [response] = await next(get(`${server.url}api/spots`, { headers }), "response");
      assert.equal(response.resume().statusCode, status, JSON.stringify(headers));
      const opened = await connect(server, { headers }).then(
        () => 200,
        () => 403,
      );
      assert.equal(opened, status, JSON.stringify(headers));
    }
  }));

test("TLS carries the API and the WebSocket, and a wrong key is named", async () => {
  const { certificate, key } = makeCertificate(folder, "web");
  const tls = (keyFile) => ["--tls-certificate", certificate, "--tls-key", keyFile];
  await withServer(pipe([...WITH_PAST.args.slice(-2), ...tls(key)]), async (server) => {
    const ca = readFileSync(certificate);
    const [response] = await next(getSecurely(`${server.url}api/spots`, { ca }), "response");
    assert.deepEqual(JSON.parse(await readText(response)).spots, NEWEST_FIRST.slice(0, 1000));
    const client = await connect(server, { ca, path: "ws?after=0" });
    await client.first("resumed");
    assert.deepEqual(client.all("spot"), PAST);
  });
  const quiet = ["--http", "127.0.0.1:0", "--telnet", "off", "--db", "off"];
  const { status, stderr } = brass([
    "serve",
    ...quiet,
    ...tls(makeCertificate(folder, "other").key),
  ]);
  assert.equal(status, 1, stderr);
  assert.match(stderr, /web\.pem and .*other\.key for TLS/);
});

test("nginx serves it under a sub-path, whether or not it passes that on", (t) =>
  withServer(pipe(["--http-base-path", "/brass/"]), async (server) => {
    const port = await freePort();
    const config = join(folder, "nginx.conf");
    const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
    writeFileSync(
      config,
      `daemon off; master_process off; pid ${folder}/nginx.pid; events {}
      http {
        access_log off; ${temporary.map((name) => `${name}_temp_path ${folder}/${name};`).join(" ")}
        server {
          listen 127.0.0.1:${port};
          proxy_http_version 1.1;
          proxy_set_header Host $http_host;
          proxy_set_header Upgrade $http_upgrade;
          proxy_set_header Connection $http_connection;
          location /brass/ { proxy_pass http://127.0.0.1:${server.port}; }
          location /cut/ { proxy_pass http://127.0.0.1:${server.port}/; }
        }
      }`,
    );
    await startDaemon(t, "nginx", ["-e", "stderr", "-c", config], port);
    const spot = await makeSpot(server, CALL);
    const origin = `http://127.0.0.1:${port}`;
    for (const proxy of [{ url: `${origin}/brass/` }, { url: `${origin}/cut/` }]) {
      assert.match(await getText(proxy, ""), /<title>Brass/);
      assert.match(await getText(proxy, "api/spots.csv"), new RegExp(CALL));
      assert.deepEqual((await (await connect(proxy, { origin })).first("hello")).spots, [spot]);
    }
    assert.equal((await fetch(server.url.slice(0, -1))).url, server.url);
  }));
