// The waterfall, its labels and the rows, on bands that the test pipes in.
import assert from "node:assert/strict";
import { test } from "node:test";
import { BRASS, mustRun } from "../e2e/support/brass.js";
import { cq, pipe, send } from "../e2e/support/pipe.js";
import { getSpots, until, withServer } from "../e2e/support/server.js";
import { CALL, RATE_HZ, TONE_HZ, encode, morseIq } from "../e2e/support/signal.js";
import { openPage } from "./support/page.js";

const STATION_HZ = 7_020_000 + TONE_HZ;

function synth(...args) {
  return mustRun(BRASS, ["synth", "-", "--rate", RATE_HZ, ...args], { encoding: "buffer" });
}

/** Has the page count what the server sends it, and keep the sound that it plays. */
function spy() {
  window.seen = { closeUps: 0, sound: [] };
  const { parse } = JSON;
  JSON.parse = (text) => {
    const message = parse(text);
    window.seen.closeUps += message.close_up ? 1 : 0;
    return message;
  };
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (when) {
    window.seen.sound.push(...this.buffer.getChannelData(0));
    window.seen.rateHz = this.buffer.sampleRate;
    start.call(this, when);
  };
}

/** Sends the text over and over, a quarter of a second at a time, until the condition holds. */
function sendUntil(server, text, what, condition) {
  const bytes = encode(morseIq(text, { leadS: 0, tailS: 0.28 }), "cs16");
  let offset = 0;
  return until(what, () => {
    server.stdin.write(bytes.subarray(offset, offset + RATE_HZ));
    offset = offset + RATE_HZ < bytes.length ? offset + RATE_HZ : 0;
    return condition();
  });
}

/** The lengths of the runs of `true`, leaving out those at either end. */
function markLengths(flags) {
  const marks = flags.map(Number).join("").split(/0+/);
  return marks.slice(1, -1).map((mark) => mark.length);
}

test("in a crowd no labels overlap, rows keep still under the pointer, and keys work", (t) =>
  withServer(pipe(), async (server) => {
    const crowd = synth("--scene", "crowd", "--stations", 40, "--seconds", 30);
    const viewport = { width: 900, height: 700 };
    const { page, texts, shows } = await openPage(t, server, { viewport });
    send(server, cq(CALL));
    await shows("#station-rows .call", /DL1ABC/);
    const row = page.locator("#station-rows .row", { hasText: CALL });
    await row.hover();
    const place = await row.boundingBox();
    server.stdin.end(crowd);
    // A pointer that rests for long lets the rows go.
    await until("the input's end", async () => {
      await page.mouse.move(place.x + 50 + Math.round(9 * Math.random()), place.y + 9);
      return /Input ended/.test(await page.textContent("#findings"));
    });
    await shows("#stations .held", /\d\d new/);
    assert.deepEqual(await row.boundingBox(), place);
    await page.mouse.move(0, 0);
    await until("more rows", async () => (await texts("#station-rows .row")).length > 10);
    const kHz = (await texts("#station-rows .frequency")).map(Number);
    assert.deepEqual(kHz, [...kHz].sort());

    await page.setViewportSize({ width: 400, height: 700 });
    await shows("#unlabelled", /Zoom in for \d+ more/);
    const boxes = await until("labels that fit the screen", async () => {
      const all = await page.$$eval(".label", (labels) =>
        labels.map((label) => label.getBoundingClientRect().toJSON()),
      );
      return all.length > 8 && all.every(({ right }) => right <= 400) && all;
    });
    const overlap = (a, b) =>
      a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    assert.ok(boxes.every((a) => boxes.every((b) => a === b || !overlap(a, b))));

    await page.setViewportSize(viewport);
    const label = page.locator(".label").first();
    const call = await label.textContent();
    await page.click(`.label:text-is("${call}")`);
    await shows("#station h2", new RegExp(call));
    const [spot] = await getSpots(server, `call=${call}`);
    await shows("#station .facts", new RegExp(`^${Math.floor(spot.freq_hz / 1000)}\\.`));
    await page.focus("#station-rows");
    await page.keyboard.press("Home");
    await shows("#station .facts", new RegExp(`^${kHz[0].toFixed(2)}`));
    await page.keyboard.press("ArrowDown");
    await shows("#station .facts", new RegExp(`^${kHz[1].toFixed(2)}`));
    await page.keyboard.press("Escape");
    assert.ok(await page.isHidden("#station"));

    await page.keyboard.press("+");
    await shows("#span", /^7018 to 7022 kHz/);
    await shows("#stations .count", /\d+ of \d+/);
    const scope = await page.locator("#picture").boundingBox();
    await page.mouse.move(scope.x + scope.width / 2, scope.y + 20);
    await page.mouse.down();
    await page.mouse.move(scope.x + scope.width / 4, scope.y + 20);
    await page.mouse.up();
    await shows("#span", /^7019 to 7023 kHz/);
    await page.mouse.wheel(0, -250);
    await shows("#span", /^7019.5 to 7021.5 kHz/);
    await page.keyboard.press("0");
    await shows("#span", /^7016 to 7024 kHz/);
  }));

test("zoomed in, dits and dahs show at the station's frequency", (t) =>
  withServer(pipe(), async (server) => {
    const hash = `#low=${STATION_HZ - 500}&high=${STATION_HZ + 1500}`;
    const { page } = await openPage(t, server, { hash, script: spy });
    await sendUntil(server, "A", "close-ups", () => page.evaluate(() => window.seen.closeUps > 30));
    const brightAt = (place) =>
      page.$eval(
        "#picture canvas",
        (canvas, share) => {
          const x = Math.round(share * canvas.width);
          const { data } = canvas.getContext("2d").getImageData(x, 0, 1, canvas.height);
          return Array.from({ length: canvas.height }, (_, y) => data[4 * y] > 235);
        },
        place,
      );
    // At 30 WPM a dit lasts 2.5 rows, and a dah 7.5.
    await until("dits and dahs", async () => {
      const marks = markLengths(await brightAt(0.25));
      const count = (least, most) => marks.filter((rows) => rows >= least && rows <= most).length;
      return count(1, 4) >= 2 && count(6, 9) >= 2;
    });
    assert.ok(!(await brightAt(0.75)).includes(true));
  }));

test("a station is heard at the chosen pitch, as received or as a clean tone", (t) =>
  withServer(pipe(), async (server) => {
    const { page } = await openPage(t, server, { hash: `#station=${STATION_HZ}`, script: spy });
    await page.click("#listen");
    const hear = async () => {
      await page.evaluate(() => (window.seen.sound = []));
      const enough = () => page.evaluate(() => window.seen.sound.length > 1.2 * window.seen.rateHz);
      await sendUntil(server, "A", "sound", enough);
      const { sound, rateHz } = await page.evaluate(() => window.seen);
      const windows = Array.from({ length: Math.floor(sound.length / 160) }, (_, index) =>
        sound.slice(160 * index, 160 * (index + 1)),
      );
      const peaks = windows.map((samples) => Math.max(...samples));
      const loud = windows.filter((_, index) => peaks[index] > 0.8 * Math.max(...peaks));
      const rises = (samples) =>
        samples.filter((each, i) => each > 0 && samples[i - 1] <= 0).length;
      const pitchHz =
        (loud.reduce((sum, each) => sum + rises(each), 0) / loud.length / 159) * rateHz;
      return { pitchHz, silent: peaks.filter((peak) => peak === 0).length / peaks.length };
    };
    const received = await hear();
    assert.ok(Math.abs(received.pitchHz - 600) < 40, `${received.pitchHz} Hz`);
    assert.ok(received.silent < 0.05, "the noise between the letters is heard");

    await page.selectOption("#sound", "clean");
    await page.fill("#listening .pitchHz", "850");
    const clean = await hear();
    assert.ok(Math.abs(clean.pitchHz - 850) < 40, `${clean.pitchHz} Hz`);
    assert.ok(clean.silent > 0.2, "the gaps are silent");
  }));
