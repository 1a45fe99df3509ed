import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { mustRun, temporaryFolder } from "./support/brass.js";
import { makeCertificate, prepareBroker } from "./support/daemons.js";
import { pastSpots, sql, writeHistory } from "./support/history.js";
import { CALLS, makeSpot, pipe } from "./support/pipe.js";
import { assertValid } from "./support/schema.js";
import {
  connect,
  connectTelnet,
  getJson,
  getSpots,
  getStatus,
  logged,
  until,
  withServer,
} from "./support/server.js";

const folder = temporaryFolder();

async function makeBroker(t, settings) {
  const { port, start } = await prepareBroker(t, folder, settings);
  const flags = ["--mqtt", `127.0.0.1:${port}`];
  return {
    client: ["-h", "127.0.0.1", "-p", String(port)],
    start,
    node: (call, ...more) => pipe([...flags, "--call", call, ...more]),
    hub: (...more) => ({ args: [...flags, ...more] }),
  };
}

const linked = (server, connected = true) =>
  until("the link", async () => (await getStatus(server)).broker.connected === connected);
const hearers = (spot) =>
  spot.heard_by
    .map(({ node }) => node)
    .sort()
    .join(" ");
const summary = async (hub) =>
  (await getSpots(hub)).map((spot) => `${spot.call}: ${hearers(spot)}`).sort();
const hasReports = (hub, count) =>
  until(
    `${count} reports`,
    async () => (await getSpots(hub)).flatMap((spot) => spot.heard_by).length >= count,
  );

test("two nodes and a hub lose and double nothing when the broker restarts", async (t) => {
  const broker = await makeBroker(t);
  const stopBroker = await broker.start();
  async function check(hub, north, south) {
    // Being linked is not enough: text is lost until the broker has taken the hub's subscriptions.
    await until("both nodes", async () => (await getStatus(hub)).nodes.length === 2);
    const client = await connect(hub, { path: "ws?topics=spots,text" });
    const logger = await connectTelnet(hub, "K1ABC");
    await makeSpot(north, CALLS[0]);
    await client.first("spot");
    await client.first("text");
    await makeSpot(south, CALLS[0]);
    assert.equal(hearers(await client.first("heard")), "G1N G1S");

    await stopBroker();
    await Promise.all([hub, north, south].map((server) => linked(server, false)));
    // Their `closed` events may be lost, and a node that restarts uses their numbers again.
    const { channels } = await getJson(hub, "api/channels", "channels_response");
    assert.deepEqual([...new Set(channels.map(({ closed }) => closed))], [true]);
    await makeSpot(north, CALLS[1]);
    await makeSpot(south, CALLS[2]);
    await makeSpot(south, CALLS[1]);
    // The nodes come back first, and the broker takes spots that it has nobody to give to.
    process.kill(hub.pid, "SIGSTOP");
    await broker.start();
    await Promise.all([linked(north), linked(south)]);
    await makeSpot(north, CALLS[3]);
    process.kill(hub.pid, "SIGCONT");
    await makeSpot(south, CALLS[4]);

    await hasReports(hub, 7);
    const heard = ["G1N G1S", "G1N G1S", "G1S", "G1N", "G1S"];
    assert.deepEqual(await summary(hub), CALLS.map((call, i) => `${call}: ${heard[i]}`).sort());
    await Promise.all([logger.ask(""), client.ask({ type: "subscribe", topic: "spots" })]);
    assert.deepEqual(
      client
        .all("spot")
        .map(({ call }) => call)
        .sort(),
      [...CALLS].sort(),
    );
    assert.equal(logger.lines(/^DX de G1[NS]-#:/).length, CALLS.length);
    assert.equal((await getSpots(hub, "node=G1S")).length, 4);
    assert.deepEqual([...new Set(client.all("text").map(({ node }) => node))], ["G1N"]);
  }
  await withServer(broker.hub(), (hub) =>
    withServer(broker.node("G1N", "--mqtt-text"), (north) =>
      withServer(broker.node("G1S"), (south) => check(hub, north, south)),
    ),
  );
});

test("a hub fetches a node's history, and after a restart only what is new", async (t) => {
  const broker = await makeBroker(t);
  await broker.start();
  const watcher = spawn("mosquitto_sub", [...broker.client, "-t", "brass/#"]);
  t.after(() => watcher.kill());
  const traffic = [];
  createInterface(watcher.stdout).on("line", (line) =>
    traffic.push(assertValid(JSON.parse(line), "mqtt_message")),
  );
  const nodeDb = writeHistory(join(folder, "node.db"), pastSpots(350, 60_000));
  const hubDb = join(folder, "hub.db");
  await withServer(broker.node("G1N", "--node", "attic", "--db", nodeDb), async (node) => {
    await until("the node's status", () => traffic.length);
    await withServer(broker.hub("--db", hubDb), (hub) => hasReports(hub, 350));
    await makeSpot(node, CALLS[0]);
    await withServer(broker.hub("--db", hubDb), (hub) => hasReports(hub, 351));
  });
  assert.equal(sql(hubDb, "SELECT count(*), count(DISTINCT call) FROM spots"), "351|351");
  await until("the will", () => traffic.at(-1).type === "offline");
  assert.equal(new Set(traffic.map(({ type }) => type)).size, 5);
});

test("a hub shows a node that has died, and ignores malformed messages", async (t) => {
  const broker = await makeBroker(t);
  await broker.start();
  await withServer(broker.hub(), async (hub) => {
    const hasState = (state) =>
      until(state, async () => (await getStatus(hub)).receivers[0]?.state === state);
    await withServer({ ...broker.node("G1N"), signal: "SIGKILL" }, () => hasState("running"));
    await hasState("offline");
    assert.deepEqual((await getStatus(hub)).nodes, [{ name: "G1N", online: false }]);

    const [first, second] = pastSpots(2, 1000);
    const bad = [{ ...first, call: "K1A\r\nDX de" }, { ...first, node: "G1N" }, [], "{"];
    const input = [...bad, second].map((each) => `${JSON.stringify(each)}\n`).join("");
    mustRun("mosquitto_pub", [...broker.client, "-q", 1, "-t", "brass/attic/spot", "-l"], {
      input,
    });
    await hasReports(hub, 1);
    assert.deepEqual(await summary(hub), [`${second.call}: attic`]);
    assert.match(
      await (await fetch(`${hub.url}metrics`)).text(),
      /^brass_mqtt_bad_messages_total 4$/m,
    );
  });
});

test("TLS and a password let a node in, and a wrong one of either is explained", async (t) => {
  const { certificate, key } = makeCertificate(folder, "broker");
  const passwords = join(folder, "passwords");
  mustRun("mosquitto_passwd", ["-b", "-c", passwords, "ann", "right"]);
  const broker = await makeBroker(t, [
    `certfile ${certificate}`,
    `keyfile ${key}`,
    `password_file ${passwords}`,
  ]);
  await broker.start();
  for (const [password, authority, pattern] of [
    ["right", certificate, /: connected to the MQTT broker/],
    ["wrong", certificate, /not authori.ed.*Check the user name and password/],
    ["right", makeCertificate(folder, "other").certificate, /no link.*certificate/],
  ]) {
    const config = join(folder, "node.ini");
    writeFileSync(config, `[mqtt]\nuser = ann\npassword = ${password}\nca-file = ${authority}\n`);
    await withServer(broker.node("G1N", "--config", config), (node) => logged(node, pattern));
  }
});
