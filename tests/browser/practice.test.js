// Practice and the simulated contact, which need no keyer.
import assert from "node:assert/strict";
import { test } from "node:test";
import { timeMarks } from "../../web/practice/exercises.js";
import { pipe } from "../e2e/support/pipe.js";
import { withServer } from "../e2e/support/server.js";
import { openPage } from "./support/page.js";

/** Runs in the page: the rhythm is in the events' timestamps, so a busy machine cannot spoil it. */
function keyByHand(marks) {
  const pads = document.querySelector("#practice .pads");
  const firstMs = performance.now();
  for (const { startS, endS } of marks) {
    for (const [type, timeS] of Object.entries({ keydown: startS, keyup: endS })) {
      const event = new KeyboardEvent(type, { code: "Space" });
      Object.defineProperty(event, "timeStamp", { value: firstMs + 1000 * timeS });
      pads.dispatchEvent(event);
    }
  }
}

test("what is keyed by hand is read by the decoder, and what is heard is marked", (t) =>
  withServer(pipe(), async (server) => {
    const { page, texts, shows } = await openPage(t, server, { hash: "#tab=practice" });
    await page.evaluate(keyByHand, timeMarks("CQ TEST", 30, 1));
    await shows("#practice-copy", /^CQ TEST$/);
    await shows("#fist div", /^WPM(29|30|31)$/);
    await shows("#fist div", /^Dah \(3\)(2.9|3.0|3.1)$/);
    assert.ok(await page.isHidden("#send-tab"));

    await page.selectOption("#practice-kind", "ear");
    await page.evaluate(() => (Math.random = () => 0));
    await page.click("#play");
    for (const answer of ["k0aa", "k9aa"]) {
      await page.keyboard.type(answer);
      await page.keyboard.press("Enter");
    }
    assert.deepEqual(await texts("#results p"), ["K0AAyou typed K9AA", "K0AAright"]);
    assert.deepEqual(await texts("#results mark, #score"), ["7 of 8 letters right", "0"]);
  }));
