// Opens the page in Chromium.
import assert from "node:assert/strict";
import { after } from "node:test";
import { until } from "../../e2e/support/server.js";
import { launchChromium } from "./chromium.js";

let launching;
after(async () => (await launching)?.close());

/**
 * Opens the page, and fails the test if it throws or breaks its security policy. `script` runs
 * before the page's own.
 */
export async function openPage(t, server, { hash = "", script, prepare, ...options } = {}) {
  const browser = await (launching ??= launchChromium());
  const settings = { viewport: { width: 1200, height: 800 }, reducedMotion: "reduce", ...options };
  const context = await browser.newContext(settings);
  context.setDefaultTimeout(Number(process.env.BRASS_PATIENCE_MS ?? 120_000));
  const page = await context.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.stack));
  page.on("console", (message) => {
    const isNetwork = /WebSocket|net::|Failed to load resource/.test(message.text());
    if (message.type() === "error" && !isNetwork) errors.push(message.text());
  });
  page.on("request", (request) => {
    if (!request.url().replace("blob:", "").startsWith(server.url)) errors.push(request.url());
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  if (script) await page.addInitScript(script);
  await prepare?.(page);
  await page.goto(server.url + hash);

  const texts = (selector) => page.locator(selector).allTextContents();
  const shows = (selector, pattern) =>
    until(`${pattern} in ${selector}`, async () =>
      (await texts(selector)).find((text) => pattern.test(text)),
    );
  const lists = (selector, expected) =>
    until(`${expected} in ${selector}`, async () => {
      return JSON.stringify(await texts(selector)) === JSON.stringify(expected);
    });
  await shows("#state", /Live/);
  return { page, texts, shows, lists };
}

/** Clicks, and gives the name and text of the file that the click downloads. */
export async function download(page, selector) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  const chunks = await (await file.createReadStream()).toArray();
  return { name: file.suggestedFilename(), text: Buffer.concat(chunks).toString() };
}
