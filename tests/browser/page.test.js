import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { temporaryFolder } from "../e2e/support/brass.js";
import { freePort } from "../e2e/support/daemons.js";
import { CALLS, makeSpot, pipe } from "../e2e/support/pipe.js";
import { until, withServer } from "../e2e/support/server.js";
import { CALL, CQ, RATE_HZ, encode, morseIq, saverIn, wav } from "../e2e/support/signal.js";
import { download, openPage } from "./support/page.js";
import { relay } from "./support/relay.js";

const folder = temporaryFolder();
const save = saverIn(folder);

test("on a phone, under a sub-path, a station's text can be read, copied and saved", (t) =>
  withServer(pipe(["--http-base-path", "/sdr"]), async (server) => {
    const text = `${CQ} <SK>`;
    const { page, texts, shows, lists } = await openPage(t, server, {
      viewport: { width: 360, height: 700 },
      hasTouch: true,
      permissions: ["clipboard-read", "clipboard-write"],
    });
    assert.match(page.url(), /\/sdr\/$/);
    await shows("#stations .empty", /Listening/);

    server.stdin.end(encode(morseIq(text), "cs16"));
    await shows("#findings", /^Input ended$/);
    await lists("#stations .closed .line", [text]);
    assert.deepEqual(await texts("#station-rows :is(.frequency, .call)"), ["7020.70", CALL]);
    assert.deepEqual(await texts(".line .callsign.own"), [CALL, CALL, CALL]);
    const newest = await page.locator(".line > :last-child").boundingBox();
    assert.ok(newest.x + newest.width <= 360, "the newest letters are in view");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

    await page.click("#station-rows .row");
    await page.click("#station-copy");
    await shows("#toasts", /Copied/);
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), text);
    const file = await download(page, "#station-save");
    assert.deepEqual(file, { name: `${CALL}-7020.70-kHz.txt`, text: `${text}\n` });

    const devtools = await page.context().newCDPSession(page);
    const touch = (type, ...xs) =>
      devtools.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: xs.map((x, id) => ({ x, y: 150, id })),
      });
    await touch("touchStart", 180, 240);
    await touch("touchMove", 180, 300);
    await touch("touchEnd");
    await shows("#span", /^7018 to 7022 kHz/);

    await page.click("#spots-tab");
    await until("the view in the URL", () =>
      /station=\d+&low=7018000&high=7022000&tab=spots/.test(page.url()),
    );
    await page.reload();
    await lists("#spot-rows .call", [CALL]);
    await lists("#transcript", [text]);
  }));

test("after a lost link it says so, and no spot is missed or doubled", (t) =>
  withServer(pipe(), async (server) => {
    const link = relay();
    const { shows, lists } = await openPage(t, server, link);
    await makeSpot(server, CALLS[0]);
    await lists("#spot-rows .call", [CALLS[0]]);
    await link.cut();
    await shows("#state", /Connection lost/);
    await makeSpot(server, CALLS[1]);
    link.mend();
    await shows("#toasts", /No spot was missed/);
    await makeSpot(server, CALLS[2]);
    await lists("#spot-rows .call", CALLS.slice(0, 3).reverse());
  }));

test("it follows a restarted server, and shows markup as text", async (t) => {
  const port = await freePort();
  const view = await withServer({ ...pipe(), port }, (server) => openPage(t, server));
  await view.shows("#state", /Connection lost/);
  const path = save("<b>bold.wav", wav(morseIq()));
  await withServer({ port, args: ["--source", path] }, async () => {
    await view.shows("#receiver", /^<b>bold\.wav/);
    await view.shows("#health", /<b>bold\.wav/);
    await view.shows("#state", /Live/);
    assert.equal(await view.page.locator("b").count(), 0);
  });
});

test("it switches between receivers, and words their health", (t) => {
  const config = join(folder, "two.ini");
  const piped = `source = -\nformat = cs16\nrate = ${RATE_HZ}\ncenter = 7020k`;
  writeFileSync(config, `[receiver show]\nsource = demo\n[receiver 40m]\n${piped}\n`);
  return withServer({ args: ["--config", config], input: Buffer.alloc(4) }, async (server) => {
    const { page, shows, lists } = await openPage(t, server, { colorScheme: "light" });
    await shows("#findings", /Simulated band/);
    await shows("#station-rows .sending .line", /\w/);
    const [draft, final] = await until("a draft", () =>
      page.evaluate(() => {
        const span = document.querySelector(".draft");
        return span && [span, span.parentElement].map((each) => getComputedStyle(each).color);
      }),
    );
    assert.notEqual(draft, final);

    await page.selectOption("#receiver", { label: "40m · 7016 to 7024 kHz" });
    await lists("#station-rows .row", []);
    const feeding = (pattern, samples) =>
      until(`${pattern} in the header`, async () => {
        server.stdin.write(samples);
        return pattern.test(await page.textContent("#findings"));
      });
    await feeding(/No signal/, Buffer.alloc(RATE_HZ));
    await shows("#scope-note", /Check the antenna/);
    const loud = Int16Array.from({ length: RATE_HZ / 2 }, (_, i) => (i % 6 < 3 ? 32767 : -32768));
    await feeding(/Clipping/, Buffer.from(loud.buffer));
    await page.click("#findings");
    await shows("#health[open]", /Turn the gain down/);
    await page.keyboard.press("Escape");

    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.click("#theme");
    const dark = await background();
    assert.notEqual(dark, light);
    await until("the receiver in the URL", () => page.url().includes("40m"));
    await page.reload();
    await shows("#span", /7016 to 7024 kHz/);
    assert.equal(await background(), dark);
  });
});
