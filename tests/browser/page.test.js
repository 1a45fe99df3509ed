import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";
import { mustRun, temporaryFolder } from "../e2e/support/brass.js";
import { pipe } from "../e2e/support/pipe.js";
import { until, withServer } from "../e2e/support/server.js";
import { CALL, CQ, encode, morseIq, saverIn, wav } from "../e2e/support/signal.js";

const PIPE = pipe();

let browser;
before(async () => {
  const executablePath = process.env.CHROMIUM ?? mustRun("which", ["chromium"]).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});
after(() => browser?.close());

/** Opens the page. `errors` collects exceptions and what the security policy blocks. */
async function open(t, server, options) {
  const page = await browser.newPage(options);
  t.after(() => page.close());
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(server.url);
  const texts = (selector) => page.locator(selector).allTextContents();
  const shows = (selector, pattern) =>
    until(`${pattern} in ${selector}`, async () =>
      (await texts(selector)).some((text) => pattern.test(text)),
    );
  await shows("#state", /Live|ended/);
  return { page, errors, texts, shows };
}

test("the demo is labelled, and shows dimmed drafts, text and spots in order", (t) =>
  withServer({}, async (server) => {
    const { page, errors, texts, shows } = await open(t, server);
    assert.match(await page.locator("#simulated:visible").textContent(), /Simulated/);
    await shows("#stations .draft", /\S/);
    await shows("#stations .final", /CQ/);
    await shows("#spots td.call", /\d/);

    const colour = (selector) =>
      page
        .locator(selector)
        .first()
        .evaluate((element) => getComputedStyle(element).color);
    assert.notEqual(await colour(".draft"), await colour(".final"));
    const kHz = (await texts("#stations td.frequency")).filter(Boolean).map(Number);
    assert.ok(
      kHz.length > 1 && kHz.every((each, i) => i === 0 || each > kHz[i - 1] - 0.1),
      `${kHz}`,
    );
    assert.deepEqual(errors, []);
  }));

test("a station's row holds its exact text and its call, and fits a phone", (t) =>
  withServer(PIPE, async (server) => {
    const viewport = { width: 375, height: 700 };
    const { page, errors, texts, shows } = await open(t, server, { viewport });
    assert.equal(await page.locator(".empty:visible").count(), 2);
    assert.ok(await page.locator("#simulated").isHidden());

    server.stdin.end(encode(morseIq(`${CQ} <SK>`), "cs16"));
    await shows("#state", /ended/);
    await shows("#stations .closed .line", /<SK>$/);
    assert.deepEqual(await texts("#stations .line"), [`${CQ} <SK>`]);
    assert.deepEqual(await texts("td.call"), [CALL, CALL]);
    assert.deepEqual(await texts("td.frequency"), ["7020.70", "7020.70"]);
    const overflow = await page.locator(".final").evaluate((text) => {
      return text.getBoundingClientRect().right - innerWidth;
    });
    assert.ok(overflow <= 0, "the newest letters are in view");

    await page.reload();
    await shows("#spots td.call", /\d/);
    assert.deepEqual(await texts("#spots td.call"), [CALL]);
    assert.deepEqual(errors, []);
  }));

test("it says when the server is gone, reconnects, and shows markup as text", async (t) => {
  let view;
  let port;
  await withServer(PIPE, async (server) => {
    view = await open(t, server);
    port = server.port;
  });
  await view.shows("#state", /Connection lost/);
  const path = saverIn(temporaryFolder())("<b>bold.wav", wav(morseIq()));
  await withServer({ port, args: ["--source", path] }, async () => {
    await view.shows("#source", /^<b>bold\.wav/);
    assert.equal(await view.page.locator("b").count(), 0);
    assert.doesNotMatch((await view.texts("#state"))[0], /lost/);
  });
});
