import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { mustRun, temporaryFolder } from "./support/brass.js";
import { pastSpots, sql, writeHistory } from "./support/history.js";
import { CALLS, makeSpot, pipe } from "./support/pipe.js";
import { connect, getSpots, getStatus, logged, next, until, withServer } from "./support/server.js";

const DAY_MS = 86_400_000;
const folder = temporaryFolder();
const savedCalls = (db) => sql(db, "SELECT call FROM spots ORDER BY id").split("\n");

test("spots are in the state folder after kill -9, and ids go on growing", async () => {
  const [db, first] = await withServer({ ...pipe(), signal: "SIGKILL" }, async (server) => [
    join(server.state, "brass", "spots.db"),
    await makeSpot(server, CALLS[0]),
  ]);
  await withServer(pipe(["--db", db]), async (server) => {
    const second = await makeSpot(server, CALLS[1]);
    assert.deepEqual(await getSpots(server), [second, first]);
  });
  assert.equal(sql(db, "PRAGMA journal_mode; PRAGMA user_version;"), "wal\n1");
  await withServer(pipe(["--db", "off"]), async (server) => {
    assert.ok((await makeSpot(server, CALLS[2])).id > first.id);
    assert.equal((await getStatus(server)).history.state, "off");
  });
});

for (const [flags, kept] of [
  [["--db-retention-days", 10], 999],
  [["--db-max-spots", 150, "--db-retention-days", 0], 150],
]) {
  test(`${flags.join(" ")} keeps the newest ${kept}`, () => {
    // A little under 100 a day, so that no spot is near the edge of the retention time.
    const past = pastSpots(5000, DAY_MS / 100 + 500);
    const db = writeHistory(join(folder, `${kept}.db`), past);
    return withServer(pipe(["--db", db, ...flags]), async (server) => {
      await until("the pruning", () => savedCalls(db).length <= kept);
      assert.deepEqual(await getSpots(server), past.slice(-kept).reverse());
    });
  });
}

/** The ids that a client gets when it resumes, and whether it is told that they are all. */
async function resume(server, afterId) {
  const client = await connect(server, { path: `ws?after=${afterId}` });
  const { complete, message } = await client.first("resumed");
  assert.match(message ?? "", complete ? /^$/ : /no longer reaches back/);
  return [client.all("spot").map(({ id }) => id), complete];
}

test("a resume is not complete if missed spots were deleted, even in an earlier run", async () => {
  const db = writeHistory(join(folder, "pruned.db"), pastSpots(5, 4 * DAY_MS));
  for (const flags of [["--db-retention-days", 10], []]) {
    await withServer(pipe(["--db", db, ...flags]), async (server) => {
      await until("the pruning", () => savedCalls(db).length === 2);
      assert.deepEqual(await resume(server, 0), [[4, 5], false]);
      assert.deepEqual(await resume(server, 2), [[4, 5], false]);
      assert.deepEqual(await resume(server, 3), [[4, 5], true]);
      assert.deepEqual(await resume(server, 4), [[5], true]);
    });
  }
});

test("a history that has all expired still knows its last id", async () => {
  const db = writeHistory(join(folder, "expired.db"), pastSpots(2, 400 * DAY_MS));
  await withServer(pipe(["--db", db]), () =>
    until("the pruning", () => sql(db, "SELECT count(*) FROM spots") === "0"),
  );
  await withServer(pipe(["--db", db]), async (server) => {
    assert.equal((await getStatus(server)).last_id, 2);
    assert.deepEqual(await resume(server, 1), [[], false]);
    assert.deepEqual(await resume(server, 2), [[], true]);
  });
});

test("with no file, a resume is complete only within one run", () =>
  withServer(pipe(["--db", "off"]), async (server) => {
    const earlierId = (Date.now() - DAY_MS) * 1000;
    assert.deepEqual(await resume(server, earlierId), [[], false]);
    const { id: first } = await makeSpot(server, CALLS[0]);
    const { id: second } = await makeSpot(server, CALLS[1]);
    assert.deepEqual(await resume(server, earlierId), [[first, second], false]);
    assert.deepEqual(await resume(server, 0), [[first, second], true]);
    assert.deepEqual(await resume(server, first), [[second], true]);
  }));

for (const [name, write, pattern] of [
  ["newer", (db) => sql(writeHistory(db, []), "PRAGMA user_version = 2"), /a newer Brass/],
  ["foreign", (db) => sql(db, "CREATE TABLE contacts (call)"), /another program's/],
  ["text", (db) => writeFileSync(db, "My log\n".repeat(200)), /damaged/],
  [
    "cut",
    (db) => writeFileSync(db, readFileSync(writeHistory(db, pastSpots(500, 1))).subarray(0, 50000)),
    /damaged/,
  ],
]) {
  test(`a ${name} file is named and left as it is, and skimming goes on`, async () => {
    const db = join(folder, `${name}.db`);
    write(db);
    const before = readFileSync(db);
    await withServer(pipe(["--db", db]), async (server) => {
      await makeSpot(server, CALLS[0]);
      assert.match(server.log, new RegExp(`${name}\\.db: .*${pattern.source}`));
      const health = await fetch(`${server.url}api/health`);
      assert.equal(health.status, 503);
      assert.match(await health.text(), pattern);
    });
    assert.ok(readFileSync(db).equals(before));
  });
}

/** Spots made during the trouble can be searched, and are saved once it is over. */
async function ridesOut(db, begin, pattern) {
  await withServer(pipe(["--db", db]), async (server) => {
    const before = await makeSpot(server, CALLS[0]);
    const end = await begin(server);
    const during = await makeSpot(server, CALLS[1]);
    await logged(server, pattern);
    assert.deepEqual(await getSpots(server), [during, before]);
    assert.equal((await getStatus(server)).history.unsaved_spots, 1);
    end();
    await logged(server, /saved to .* again/);
    assert.deepEqual(await getSpots(server), [during, before]);
  });
  assert.deepEqual(savedCalls(db), CALLS.slice(0, 2));
}

test("a locked file loses nothing", (t) => {
  const db = join(folder, "locked.db");
  const lock = async () => {
    const other = spawn("sqlite3", ["-cmd", ".timeout 10000", db]);
    t.after(() => other.kill());
    other.stdin.write("BEGIN IMMEDIATE; SELECT 'locked';\n");
    await next(other.stdout, "data");
    return () => other.stdin.end();
  };
  return ridesOut(db, lock, /another program has locked it/);
});

test("a full disk loses nothing", () => {
  const fill = ({ pid }) => {
    mustRun("prlimit", ["--pid", pid, "--fsize=1:"]);
    return () => mustRun("prlimit", ["--pid", pid, "--fsize=unlimited:"]);
  };
  return ridesOut(join(folder, "full.db"), fill, /the disk is full/);
});
