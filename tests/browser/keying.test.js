// The Send panel, with a keyer that logs its edges to a file.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { mustRun, temporaryFolder } from "../e2e/support/brass.js";
import { freePort, startDaemon } from "../e2e/support/daemons.js";
import { makeSpot, pipe } from "../e2e/support/pipe.js";
import { logged, until, withServer } from "../e2e/support/server.js";
import { CALL } from "../e2e/support/signal.js";
import { openPage } from "./support/page.js";
import { relay } from "./support/relay.js";

const TOKEN = "a-token-for-the-page-0123456789";
// So lenient that on a busy machine only the page can have lifted the key.
const LENIENT = "timeout = 10\nmax-key-down = 60\nbuffer-ms = 600\nwpm = 60";

const scratch = temporaryFolder();

function withKeyer(t, { args = [], source = pipe, ...options }, use) {
  const folder = mkdtempSync(join(scratch, "keyer-"));
  const [config, log] = [join(folder, "brass.ini"), join(folder, "edges")];
  writeFileSync(config, `[keyer]\noutput = log:${log}\ntoken = ${TOKEN}\n${LENIENT}\n`);
  return withServer(source(["--config", config, "--call", "K1DE", ...args]), async (server) => {
    const view = await openPage(t, server, { hash: "#tab=send", ...options });
    const edges = () => readFileSync(log, "utf8").match(/(key|ptt) [01]/g) ?? [];
    const marks = () => edges().filter((edge) => edge === "key 1").length;
    // The page must have heard too: news of a stop that came later would lift the next press.
    const keyDown = async () => {
      await until("the key to close", () => edges().at(-1) === "key 1");
      await view.page.waitForSelector("#on-air");
    };
    const idle = async () => {
      await until("PTT off", () => edges().at(-1) === "ptt 0");
      await view.page.waitForSelector("#on-air", { state: "hidden" });
    };
    const take = async (token = TOKEN) => {
      await view.page.fill("#token", token);
      await view.page.click("#take button");
    };
    await use({ ...view, server, marks, keyDown, idle, take });
  });
}

test("text is typed ahead, edited, marked as it goes, and stopped by Escape", (t) =>
  withKeyer(t, {}, async ({ page, texts, shows, lists, marks, idle, take }) => {
    await page.waitForSelector("#take");
    assert.ok(await page.isDisabled("#tune"));
    await take("not-the-token");
    await shows("#toasts", /token/);
    await take();
    await shows("#key-status", /You hold the key/);
    assert.deepEqual(await texts("#toasts .toast"), []);

    await page.click("#send-hold");
    await page.keyboard.type("hix");
    await page.keyboard.press("Backspace");
    assert.deepEqual([await texts(".mirror .waiting"), marks()], [["hi"], 0]);
    await page.keyboard.press("Enter");
    await page.keyboard.type(" <sk>");
    await lists(".mirror .sent", ["hi <sk>"]);
    assert.equal(marks(), 4 + 2 + 6);
    await page.keyboard.press("Backspace");
    assert.equal(await page.inputValue("#outbox textarea"), "hi <sk>");
    await page.keyboard.type("#");
    await shows("#toasts", /'#' has no Morse code/);
    await page.keyboard.press("Backspace");

    await page.keyboard.press("F2");
    await shows("#toasts", /Fill in their call/);
    await page.fill("#their-call", "e1e");
    await page.keyboard.press("F2");
    await page.keyboard.press("F3");
    await shows(".mirror .sent", /^hi <sk> E1E 5NN 001 TU K1DE $/);
    assert.equal(await page.inputValue("#serial"), "2");

    await page.focus("#outbox textarea");
    await page.keyboard.press("Control+End");
    await page.keyboard.insertText(`${"0".repeat(900)}ab`);
    await shows(".mirror .queued", /0ab$/);
    await page.keyboard.press("Backspace");
    await page.keyboard.type("c");
    await shows(".mirror .queued", /0ac$/);
    await page.waitForSelector("#on-air");
    await page.keyboard.press("Escape");
    await idle();
    await lists(".mirror :is(.fixed, .queued, .waiting)", ["", "", ""]);
    assert.doesNotMatch(await page.inputValue("#outbox textarea"), /ac$/);

    const kept = await page.evaluate(() =>
      JSON.stringify([localStorage, sessionStorage, document.cookie, location.href]),
    );
    assert.ok(!kept.includes(TOKEN) && (await page.inputValue("#token")) === "");
  }));

test("a hand key comes up on blur, a hidden tab and a lost link, and nothing is sent late", (t) => {
  const link = relay();
  return withKeyer(t, link, async ({ page, server, shows, lists, marks, keyDown, idle, take }) => {
    await take();
    await page.click("#tune");
    await keyDown();
    await page.click("#stop");
    await idle();

    const press = async () => {
      await page.focus("#send .pads");
      await page.keyboard.up("Space");
      await page.keyboard.down("Space");
      await keyDown();
    };
    await press();
    await page.focus("#my-call");
    await page.waitForSelector("#send .pads:not(.down)");
    await idle();
    await shows("#key-status", /You hold the key/);

    await press();
    // A headless browser never hides a tab by itself.
    await page.evaluate(() => {
      Object.defineProperty(document, "hidden", { value: true, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
      delete document.hidden;
    });
    await shows("#key-status", /The key is free/);
    await idle();

    await page.click("#take button");
    await shows("#key-status", /You hold the key/);
    await page.fill("#outbox textarea", "0".repeat(400));
    await shows(".mirror .sent", /0/);
    await link.cut();
    await logged(server, /\(released\): 0/);
    await shows("#toasts", /and the key with it/);
    await idle();
    const atCut = marks();
    link.mend();
    await page.click("#take button");
    await shows("#key-status", /You hold the key/);
    await page.locator("#outbox textarea").pressSequentially("e");
    await lists(".mirror .sent", ["e"]);
    assert.equal(marks(), atCut + 1);

    await page.selectOption("#send .kind select", "b");
    const before = marks();
    await page.locator("#send .pad").first().hover();
    await page.mouse.down();
    await until("a string of dits", () => marks() >= before + 3);
    await page.mouse.up();
    await idle();
  });
});

test("the rig's frequency shows, and a click on a spot tunes it", async (t) => {
  const port = await freePort();
  await startDaemon(t, "rigctld", ["-m", "1", "-T", "127.0.0.1", "-t", String(port)], port);
  const rig = `127.0.0.1:${port}`;
  const args = ["--rigctld", rig, "--rig-ranges", "7000k-7040k"];
  await withKeyer(t, { args }, async ({ page, server, shows, take }) => {
    await shows("#rig.warn", /^Rig 145000.00 kHz/);
    const spot = await makeSpot(server, CALL);
    await take();
    await page.waitForSelector("#release");
    await page.click("#spots-tab");
    await page.click("#spot-rows .row");
    await shows("#rig:not(.warn)", /^Rig 7020.70 kHz/);
    assert.equal(Number(mustRun("rigctl", ["-m", 2, "-r", rig, "f"])), Math.round(spot.freq_hz));
    await page.click("#send-tab");
    assert.equal(await page.inputValue("#their-call"), CALL);
    await shows("#received", /^CQ CQ DE DL1ABC/);
  });
});

test("the robot runs for a present operator, simulated or through the key", (t) => {
  const source = (args) => ({ args: [...args, "--robot", "--robot-listen-time", 3] });
  return withKeyer(t, { source }, async ({ page, texts, shows, marks, idle, take }) => {
    await page.click("#robot-tab");
    assert.ok(await page.isDisabled("#robot-start"));
    await page.click("#robot-try");
    await shows("#robot-log .sent", /QRL\?/);
    const secondsLeft = async () => parseInt((await texts("#robot-confirm span"))[0]);
    await until("the countdown", async () => (await secondsLeft()) < 119);
    await until("a new countdown", async () => {
      await page.click("#robot-confirm");
      return (await secondsLeft()) >= 119;
    });
    await page.keyboard.press("Escape");
    await shows("#robot-message", /Stopped by the operator/);
    assert.equal(marks(), 0);

    await page.click("#send-tab");
    await take();
    await page.click("#robot-tab");
    await page.click("#robot-start");
    await shows(".mirror .sent", /QRL/);
    await page.click("#robot-stop");
    await shows("#robot-state", /^Idle$/);
    await idle();
    assert.ok(marks() >= 11);
  });
});
