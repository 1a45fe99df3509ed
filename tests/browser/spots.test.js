import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { temporaryFolder } from "../e2e/support/brass.js";
import { prepareBroker } from "../e2e/support/daemons.js";
import { pastSpots, writeHistory } from "../e2e/support/history.js";
import { CALLS, makeSpot, pipe } from "../e2e/support/pipe.js";
import { getStatus, until, withServer } from "../e2e/support/server.js";
import { download, openPage } from "./support/page.js";

const folder = temporaryFolder();

test("the history can be paged, filtered, exported and plotted, and live spots join it", (t) => {
  const past = pastSpots(300, 30_000);
  return withServer(pipe(["--db", writeHistory(join(folder, "past.db"), past)]), async (server) => {
    const { page, texts, shows, lists } = await openPage(t, server);
    await shows("#spots .count", /^The latest 200 spots/);
    await page.click("#older");
    await shows("#spots .count", /^300 spots/);
    assert.ok((await texts("#spot-rows .row")).length < 40, "only rows in view have elements");

    await page.keyboard.press("/");
    await page.keyboard.type("k1");
    await page.click("#filter-toggle");
    await page.selectOption("#filter-band", "40m");
    await page.selectOption("#filter-kind", "cq");
    await page.selectOption("#filter-continent", "OC");
    await page.fill("#filter-snr", "20");
    const wanted = ["K190A", "K140A", "K110A", "K100A"];
    await lists("#spot-rows .call", wanted);
    const { text } = await download(page, "#export");
    assert.deepEqual(text.match(/K\d+A/g), wanted);
    await until("the filter in the URL", () => page.url().includes("snr=20"));
    await page.reload();
    await lists("#spot-rows .call", wanted);

    await page.click("#filter-clear");
    await page.fill("#filter-call", "*1?B?");
    await shows("#spots .empty", /No spot matches/);
    for (const call of CALLS.slice(0, 4)) await makeSpot(server, call);
    await lists("#spot-rows .call", ["LA1BBK", "DL1ABC"]);

    await page.click("#activity-tab");
    await page.selectOption("#activity-hours", "24");
    await shows("#plots figcaption", /^40m 154 spots/);
    await shows("#plots figcaption", /^20m 150 spots/);
  });
});

test("every kind fits its column, and a phone has room for spots under the filters", (t) => {
  const past = pastSpots(3, 1000).map((spot) => ({ ...spot, kind: "beacon" }));
  return withServer(pipe(["--db", writeHistory(join(folder, "fit.db"), past)]), async (server) => {
    const { page, shows } = await openPage(t, server, { viewport: { width: 1440, height: 860 } });
    await shows("#spot-rows .kind", /Beacon/);
    const spare = (cell) => cell.clientWidth - cell.scrollWidth;
    assert.equal(await page.locator("#spot-rows .kind").first().evaluate(spare), 0);

    await makeSpot(server, CALLS[0]);
    await page.click("#station-rows .row");
    await page.waitForSelector("#station");
    await page.setViewportSize({ width: 360, height: 700 });
    await page.click("#spots-tab");
    await page.click("#filter-toggle");
    assert.ok((await page.locator("#spot-rows").boundingBox()).height > 100);
    await page.click("#filter-toggle");
    await page.waitForSelector("#station");
  });
});

test("a watched call stands out and alerts, and the list is remembered", (t) =>
  withServer(pipe(), async (server) => {
    const { page, texts, shows, lists } = await openPage(t, server, { hash: "#tab=watch" });
    await page.fill("#watch-entry", "k1, w1aw 9a 9a1a vk*");
    await page.keyboard.press("Enter");
    await page.reload();
    await shows("#state", /Live/);
    await page.click("[aria-label='Stop watching W1AW']");
    assert.deepEqual(await texts("#watched-calls li"), ["K1*", "9A*", "9A1A", "VK*"]);

    await makeSpot(server, "DL1ABC");
    await makeSpot(server, "K1DE");
    await lists("#alerts button", ["K1DE on 7020.70 kHz"]);
    await page.click("#alerts button");
    await shows("#station .facts", /^7020.70 kHz/);
    await page.click("#spots-tab");
    await lists("#spot-rows .watched .call", ["K1DE"]);
  }));

test("a hub shows which nodes heard a spot, and which have gone", async (t) => {
  const { port, start } = await prepareBroker(t, folder);
  await start();
  const mqtt = ["--mqtt", `127.0.0.1:${port}`];
  const linked = (server) => until("MQTT", async () => (await getStatus(server)).broker.connected);

  await withServer({ args: [...mqtt, "--mqtt-hub"] }, async (hub) => {
    await linked(hub);
    const { page, shows, lists } = await openPage(t, hub);
    await shows("#scope-note", /Waiting for a node/);
    for (const name of ["attic", "shed"]) {
      await withServer(pipe([...mqtt, "--node", name]), async (node) => {
        await linked(node);
        await makeSpot(node, CALLS[0]);
        await shows("#spot-rows .nodes", new RegExp(name));
      });
    }
    await shows("#spot-rows .nodes:visible", /^attic \d+ dB, shed \d+ dB$/);
    await shows("#findings", /2 nodes offline/);
    await page.click("#filter-toggle");
    await page.selectOption("#filter-node", "shed");
    await lists("#spot-rows .call", [CALLS[0]]);
  });
});
