import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { temporaryFolder } from "./support/brass.js";
import { pastSpots, writeHistory } from "./support/history.js";
import { CALLS, makeSpot, pipe } from "./support/pipe.js";
import { connectTelnet, until, withServer } from "./support/server.js";

const folder = temporaryFolder();
const firstLine = (client, pattern) => until(`${pattern}`, () => client.lines(pattern)[0]);

test("a logger logs in, gets spots in their columns, lists them and leaves", () =>
  withServer(
    pipe(["--call", "zz0zzz", "--operator-name", "Ann", "--qth", "Oslo", "--grid", "JO59"]),
    async (server) => {
      const [client, stranger] = [await connectTelnet(server), await connectTelnet(server)];
      assert.match(client.text, /operated by Ann, ZZ0ZZZ in Oslo \(JO59\)\r\n/);
      assert.deepEqual(await client.ask("\xff\xfd\x01k1abc-2"), []);
      assert.ok(client.text.includes("\xff\xfc\x01"));
      assert.match(client.text, /K1ABC-2 de SKIMMER \d{4}-\d\d-\d\d \d\d:\d\dZ CwSkimmer >\r\n$/);

      await makeSpot(server, "K1DE");
      const spot = await makeSpot(server, "DL1ABC");
      const line = await firstLine(client, /DL1ABC/);
      assert.match(
        line,
        /^DX de ZZ0ZZZ-#: {3}7020\.7 {2}DL1ABC {9}\d\d dB {2}30 WPM {2}CQ {12}\d{4}Z$/,
      );
      assert.equal(line.slice(70, 74), spot.utc.slice(11, 16).replace(":", ""));
      const calls = async (command) =>
        (await client.ask(command)).map((row) => row.slice(10, 22).trim());
      assert.deepEqual(await calls("sh/dx"), ["DL1ABC", "K1DE"]);
      assert.deepEqual(await calls("SHOW/DX/1"), ["DL1ABC"]);
      assert.deepEqual(await client.ask("SKIMMER/SETT"), ["SETT: vlNormal 7016.0-7024.0"]);
      assert.deepEqual(await client.ask("SKIMMER/STATUS K1DE 7020.7 DUPE"), []);
      assert.match((await client.ask("help"))[0], /commands are/);
      assert.match((await client.ask(`${"x".repeat(300)}\r\n`))[0], /255 characters/);
      client.socket.write("bye\r\n");
      await client.closed();
      assert.match(client.text, /CU AGN!\r\n$/);
      assert.deepEqual(stranger.lines(/DX de/), []);
    },
  ));

test("CQ-only leaves out other stations, and SH/DX those older than ten minutes", () => {
  const past = pastSpots(9, 70_000);
  const db = writeHistory(join(folder, "spots.db"), past);
  return withServer(pipe(["--telnet-cq-only", "--db", db]), async (server) => {
    const client = await connectTelnet(server, "K1ABC");
    assert.deepEqual(await client.ask("SKIMMER/SETT"), ["SETT: vlNormal CQ 7016.0-7024.0"]);
    const listed = (await client.ask("SH/DX")).map((row) => row.slice(10, 22).trim());
    assert.deepEqual(
      listed.filter((call) => call !== "K1A"),
      ["K2A", "K4A", "K5A", "K7A", "K8A"],
    );
    const heard = await makeSpot(server, "K1DE", "LA1BBK DE K1DE K1DE K1DE K");
    assert.equal(heard.kind, "de");
    await makeSpot(server, "DL1ABC");
    await firstLine(client, /DL1ABC/);
    assert.deepEqual(client.lines(/K1DE/), []);
  });
});

test("with no centre, a logger gets a remark and no spot, unless it is being tested", async () => {
  for (const [flags, pattern, rows] of [
    [[], /^Not a spot \(no centre frequency is set\): DL1ABC at 700 Hz/, 0],
    [["--telnet-test-spots"], /^DX de NOCALL-#: {6}0\.7 {2}DL1ABC/, 1],
  ]) {
    await withServer(pipe(flags, 0), async (server) => {
      const client = await connectTelnet(server, "K1ABC");
      assert.equal((await makeSpot(server, CALLS[0])).relative, true);
      assert.match(await firstLine(client, /DL1ABC/), pattern);
      assert.equal((await client.ask("SH/DX")).length, rows);
    });
  }
});

test("too many clients, too many commands and a browser are each turned away", () =>
  withServer(pipe(["--telnet-max-clients", 2]), async (server) => {
    const [fast, browser] = [await connectTelnet(server, "K1A"), await connectTelnet(server)];
    assert.match((await connectTelnet(server)).text, /^Too many clients/);
    fast.socket.write("\n".repeat(5000));
    browser.socket.write("POST / HTTP/1.1\r\nHost: localhost\r\n\r\nK1A\r\n");
    await Promise.all([fast.closed(), browser.closed()]);
    assert.doesNotMatch(browser.text, /CwSkimmer >/);
    assert.match((await connectTelnet(server)).text, /^Welcome/);
  }));
