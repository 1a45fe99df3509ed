// The real serial, GPIO and WinKeyer drivers, against the stand-ins in tests/keyer.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { BRASS } from "./support/brass.js";
import {
  keyerPid,
  level,
  mustSend,
  newPath,
  readEdges,
  send,
  startSend,
  takeKey,
  withKeyer,
} from "./support/keying.js";
import { logged, until } from "./support/server.js";

const STAND_INS = join(dirname(BRASS), "test-keyers");
const SERIAL = "serial:PORT";
const GPIO = "gpio:/dev/zero";
const SLOW = ["--wpm", 5, "0".repeat(20)];
const STATUS = { idle: 0xc0, full: 0xc5, paddle: 0xc6 };

function emulation() {
  const [lines, unplugged, suspended] = ["lines", "unplugged", "suspended"].map(newPath);
  const env = {
    LD_PRELOAD: join(STAND_INS, "libbrass_test_lines.so"),
    ASAN_OPTIONS: `${process.env.ASAN_OPTIONS ?? ""}:verify_asan_link_order=0`,
    BRASS_TEST_LINES: lines,
    BRASS_TEST_UNPLUGGED: unplugged,
    BRASS_TEST_SUSPENDED: suspended,
  };
  return { env, lines, unplugged, suspended };
}

/** Each line's first level, and then its changes. */
function changes(lines) {
  const levels = {};
  const edges = readEdges(lines).filter(({ line }) => line !== "hupcl");
  return edges
    .filter(({ line, on }) => levels[line] !== (levels[line] = on))
    .map(({ line, on }) => `${line}=${Number(on)}`)
    .join(" ");
}

async function startWinkeyer(t) {
  const child = spawn(join(STAND_INS, "brass_test_winkeyer"));
  t.after(() => child.kill());
  let output = "";
  child.stdout.on("data", (data) => (output += data));
  const [, path] = await until("the terminal", () => output.match(/^(.+)\n/));
  const commands = () => output.split("\n").slice(1, -1).join();
  return {
    path,
    spec: `winkeyer:${path}`,
    commands,
    got: (pattern) => until(`${pattern} at the WinKeyer`, () => pattern.test(commands())),
    report: (status) => child.stdin.write(Buffer.of(status)),
  };
}

/** The WinKeyer's terminal serves as a serial port too. */
const withPort = async (t, spec) => spec.replace("PORT", (await startWinkeyer(t)).path);

describe("keying devices", { concurrency: 4 }, () => {
  for (const [args, expected, hangsUp] of [
    [[SERIAL], "dtr=0 rts=0 rts=1 dtr=1 dtr=0 rts=0", true],
    [[`${SERIAL},key=rts,ptt=none`], "dtr=0 rts=0 rts=1 rts=0", true],
    [[`${SERIAL},invert=key`], "rts=0 dtr=1 rts=1 dtr=0 dtr=1 rts=0", false],
    [[`${GPIO},key=17,ptt=27`], "gpio17=0 gpio27=0 gpio27=1 gpio17=1 gpio17=0 gpio27=0"],
    [[`${GPIO},key=4,invert=both`], "gpio4=1 gpio4=0 gpio4=1"],
    [
      [`${GPIO},key=4`, "--ptt-output", `${GPIO},ptt=5`],
      "gpio4=0 gpio5=0 gpio5=1 gpio4=1 gpio4=0 gpio5=0",
    ],
  ]) {
    test(`${args.join(" ")} moves its lines in order`, async (t) => {
      const [spec, ...more] = args;
      const { env, lines } = emulation();
      await mustSend(["--keyer", await withPort(t, spec), ...more, "--wpm", 70, "E"], { env });
      assert.equal(changes(lines), expected);
      assert.equal(level(lines, "hupcl"), hangsUp);
    });
  }

  for (const [spec, key, ptt] of [
    [SERIAL, "dtr", "rts"],
    [`${GPIO},key=17,ptt=27`, "gpio17", "gpio27"],
  ]) {
    for (const victim of ["program", "keyer process"]) {
      test(`${spec} is lifted after kill -9 of the ${victim}`, async (t) => {
        const { env, lines } = emulation();
        const { child, ended } = startSend(["--keyer", await withPort(t, spec), ...SLOW], { env });
        await until("the key to close", () => level(lines, key));
        process.kill(victim === "program" ? child.pid : keyerPid(child.pid), "SIGKILL");
        await ended;
        assert.deepEqual([level(lines, key), level(lines, ptt)], [false, false]);
      });
    }
  }

  test("a port that is unplugged ends the sending, with a warning", async (t) => {
    const { env, lines, unplugged } = emulation();
    const { ended } = startSend(["--keyer", await withPort(t, SERIAL), ...SLOW], { env });
    await until("the key to close", () => level(lines, "dtr"));
    writeFileSync(unplugged, "");
    const { status, stderr } = await ended;
    assert.equal(status, 1);
    assert.match(stderr, /check its cable; check that the transmitter is off/);
  });

  test("the rest of the text is dropped when the machine wakes from sleep", async (t) => {
    const { env, lines, suspended } = emulation();
    const { ended } = startSend(["--keyer", await withPort(t, SERIAL), ...SLOW], { env });
    await until("the key to close", () => level(lines, "dtr"));
    writeFileSync(suspended, "");
    assert.match((await ended).stderr, /stood still/);
    assert.deepEqual([level(lines, "dtr"), level(lines, "rts")], [false, false]);
  });

  test("a wrong device is explained", async () => {
    for (const [spec, pattern, env] of [
      [`serial:${newPath("absent")}`, /No such file.*plugged in/],
      ["serial:/dev/null", /no DTR and RTS lines/],
      ["winkeyer:/dev/zero", /no serial port/],
      ["gpio:/dev/null,key=1", /cannot open \/dev\/null/],
      [`${GPIO},key=99`, /cannot claim line 99/, emulation().env],
    ]) {
      const { status, stderr } = await send(["--keyer", spec, "E"], { env });
      assert.equal(status, 1);
      assert.match(stderr, pattern);
    }
  });

  test("a WinKeyer gets text, and prosigns as merged letters", async (t) => {
    const device = await startWinkeyer(t);
    await mustSend(["--keyer", device.spec, "--wpm", 60, "--weight", 55, "k <AR>"]);
    await device.got(/admin 3$/);
    assert.match(
      device.commands(),
      /admin 4,admin 2,clear,key 0,pins 7,ptt 3 20,speed 60,weight 55,text K,text {2},merge 69 67,clear/,
    );
  });

  test("a full WinKeyer gets no text, and its paddle stops the sending", async (t) => {
    const device = await startWinkeyer(t);
    const { ended } = startSend(["--keyer", device.spec, "--wpm", 30, "E".repeat(999)]);
    await device.got(/text E/);
    device.report(STATUS.full);
    await device.got(/status/);
    await sleep(700);
    assert.doesNotMatch(device.commands(), /status,text/);
    device.report(STATUS.idle);
    await device.got(/status.*status,text E/);
    device.report(STATUS.paddle);
    assert.match((await ended).stderr, /the operator stopped it/);
  });

  test("a WinKeyer is given no more edges than its line can carry", async (t) => {
    const device = await startWinkeyer(t);
    // Within the long lead, every edge is in hand before the first is due.
    const args = ["--keyer", device.spec, "--ptt-lead-ms", 1000];
    await withKeyer({ args }, async (server) => {
      const edge = (_, t_ms) => ({ type: "key_edge", down: t_ms % 2 === 0, t_ms });
      await (await takeKey(server)).askTogether(Array.from({ length: 100 }, edge));
      await logged(server, /\(done\): live/);
    });
    await device.got(/admin 3$/);
    assert.match(device.commands(), /ptt 100 20(,key 1,key 0){3,9},clear/);
  });

  test("a WinKeyer is cleared after kill -9 of the keyer process", async (t) => {
    const device = await startWinkeyer(t);
    const { child, ended } = startSend(["--keyer", device.spec, ...SLOW]);
    await device.got(/text 0/);
    assert.match((await send(["--keyer", device.spec, "E"])).stderr, /is in use/);
    process.kill(keyerPid(child.pid), "SIGKILL");
    await device.got(/text 0,clear,key 0/);
    assert.equal((await ended).status, 1);
  });
});
