// Serves a band of 700 stations to 500 WebSocket and 500 telnet clients, and times every spot from
// the decoder to each client. Usage: BRASS=build/brass node tests/bench/clients.js
import { once } from "node:events";
import { createConnection } from "node:net";
import { cpus } from "node:os";
import { join } from "node:path";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { BRASS, mustRun, temporaryFolder } from "../e2e/support/brass.js";
import { connect, getStatus, until, withServer } from "../e2e/support/server.js";

const CLIENTS = 500;
const SECONDS = 40;
const RATE_HZ = 192_000;
const BYTES_PER_S = 4 * RATE_HZ;
const BLOCK_MS = 20;
const GOAL_MS = 50;
const RECEIVED_BYTES = 1 << 19; // room for all that one client gets

const UPGRADE =
  "GET /ws HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n" +
  "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n";
const KINDS = [
  {
    name: "WebSocket",
    port: "port",
    opening: UPGRADE,
    ready: '"hello"',
    spot: /"type":"spot".*?"call":"(.*?)"/gs,
  },
  {
    name: "telnet",
    port: "telnetPort",
    opening: "K1ABC\r\n",
    ready: "CwSkimmer >",
    spot: /^DX de .{20}(\S+) /gm,
  },
];

/** Only notes when each piece came, so that 1,000 clients in one process do not delay each other. */
async function open(server, kind) {
  // Filled now, so that neither page faults nor garbage collection fall into the timing.
  const bytes = Buffer.alloc(RECEIVED_BYTES, " ");
  let filled = 0;
  const client = { text: () => bytes.latin1Slice(0, filled), arrivals: [] };
  const onread = {
    buffer: Buffer.alloc(1 << 16, " "),
    callback(length, buffer) {
      filled += buffer.copy(bytes, filled, 0, length);
      client.arrivals.push(filled, Date.now());
    },
  };
  client.socket = createConnection({ port: server[kind.port], host: "127.0.0.1", onread });
  await once(client.socket, "connect");
  client.socket.write(kind.opening);
  await until("a greeting", () => client.text().includes(kind.ready));
  return client;
}

/** The delay of each spot that came whole and in its place. */
function delaysMs({ text, arrivals }, kind, spots) {
  let piece = 0;
  return [...text().matchAll(kind.spot)].flatMap((match, index) => {
    while (arrivals[piece] < match.index + match[0].length) piece += 2;
    const spot = spots[index];
    return spot?.call === match[1] ? [arrivals[piece + 1] - Date.parse(spot.utc)] : [];
  });
}

/** Feeds the samples at real time, and gives how far the server ever fell behind in taking them. */
async function play(server, samples) {
  const startMs = performance.now();
  const blockBytes = (BYTES_PER_S * BLOCK_MS) / 1000;
  let mostWaitingBytes = 0;
  for (let block = 0; block * blockBytes < samples.length; block++) {
    await sleep(Math.max(0, startMs + block * BLOCK_MS - performance.now()));
    mostWaitingBytes = Math.max(mostWaitingBytes, server.stdin.writableLength);
    server.stdin.write(samples.subarray(block * blockBytes, (block + 1) * blockBytes));
  }
  return (1000 * mostWaitingBytes) / BYTES_PER_S;
}

/** Processor seconds so far: of the server, of the clients, and of the whole machine. */
function processorTimesS(server) {
  const ticks = readFileSync(`/proc/${server.pid}/stat`, "utf8").split(" ").slice(13, 15);
  const { user, system } = process.cpuUsage();
  const busyMs = cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0);
  return [(Number(ticks[0]) + Number(ticks[1])) / 100, (user + system) / 1e6, busyMs / 1000];
}

function report(kind, clients, spots) {
  const delays = Float64Array.from(
    clients.flatMap((client) => delaysMs(client, kind, spots)),
  ).sort();
  const lost = CLIENTS * spots.length - delays.length;
  const [median, p99, most] = [0.5, 0.99, 1].map(
    (share) => delays[Math.ceil(share * delays.length) - 1],
  );
  console.log(
    `${kind.name}: ${delays.length} spots delivered, ${lost} lost; median ${median} ms, 99 % in ${p99} ms, longest ${most} ms`,
  );
  return lost === 0 && p99 <= GOAL_MS;
}

async function measure(server, samples) {
  const groups = [];
  for (const kind of KINDS) {
    const opening = Array.from({ length: CLIENTS }, (_, i) =>
      sleep(i).then(() => open(server, kind)),
    );
    groups.push(await Promise.all(opening));
  }
  const before = processorTimesS(server);
  const behindMs = await play(server, samples);
  const [brass, clients, all] = processorTimesS(server).map((timeS, i) =>
    Math.round((100 * (timeS - before[i])) / SECONDS),
  );
  const { channels } = (await getStatus(server)).receivers[0];
  const memory = readFileSync(`/proc/${server.pid}/status`, "utf8").match(/VmHWM:\s*(\d+)/)[1];
  server.stdin.end();
  const history = await connect(server);
  const { lost_samples: lost, shed_channels: shed } = (await history.ended()).receivers[0];
  const replayed = await connect(server, { path: "ws?after=0" });
  await replayed.first("resumed");
  const spots = replayed.all("spot");
  await sleep(1000);

  console.log(`${cpus().length} x ${cpus()[0].model}`);
  console.log(`Of one core: Brass ${brass} %, the clients ${clients} %, the machine ${all} %`);
  console.log(`${spots.length} spots, ${channels} channels, ${Math.round(memory / 1024)} MiB`);
  console.log(`${lost} samples lost, ${shed} channels shed, input at most ${behindMs} ms behind`);
  const met = KINDS.map((kind, i) => report(kind, groups[i], spots));
  for (const { socket } of groups.flat()) socket.destroy();
  return met.every(Boolean) && lost === 0 && shed === 0;
}

const scene = ["synth", "-", "--scene", "crowd", "--seconds", SECONDS, "--rate", RATE_HZ];
const samples = mustRun(BRASS, scene, { encoding: "buffer" });
const input = ["--source", "-", "--format", "cs16", "--rate", RATE_HZ, "--center", "28400k"];
const args = [...input, "--db", join(temporaryFolder(), "spots.db")];
const met = await withServer({ args, input: Buffer.alloc(4) }, (server) =>
  measure(server, samples),
);
console.log(met ? "The goal is met." : "The goal is missed.");
process.exitCode = met ? 0 : 1;
