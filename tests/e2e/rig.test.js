// Rig control, against Hamlib's rigctld and its dummy rig.
import assert from "node:assert/strict";
import { createConnection } from "node:net";
import { describe, test } from "node:test";
import { freePort, startDaemon } from "./support/daemons.js";
import {
  countMarks,
  keyDown,
  lifted,
  mustSend,
  newPath,
  send,
  takeKey,
  withKeyer,
} from "./support/keying.js";
import { next, until } from "./support/server.js";

const TEXT = { type: "key_text", text: "E" };

async function startRig(t) {
  const port = await freePort();
  const start = () => startDaemon(t, "rigctld", ["-m", "1", "-T", "127.0.0.1", "-t", port], port);
  const stop = await start();
  /** As someone at the rig's own knobs. */
  const command = async (line) => {
    const socket = createConnection(port, "127.0.0.1");
    socket.write(`${line}\n`);
    const [reply] = await next(socket, "data");
    socket.destroy();
    return String(reply).trim();
  };
  const args = ["--rigctld", `127.0.0.1:${port}`, "--rig-ranges", "7000k-7040k, 14 MHz - 14.07M"];
  return { args, start, stop, command };
}

const shown = (page, field, value) =>
  until(`${field} to be ${value}`, () => page.latest("rig_state")?.[field] === value);

async function tuneInto(page, freq_hz) {
  await shown(page, "connected", true);
  await page.must({ type: "rig_tune", freq_hz });
  await shown(page, "freq_hz", freq_hz);
}

describe("the rig", { concurrency: 4 }, () => {
  test("is shown and tuned, and keyed only within its ranges", async (t) => {
    const rig = await startRig(t);
    await withKeyer({ args: rig.args }, async (server) => {
      const page = await takeKey(server);
      await shown(page, "freq_hz", 145e6);
      await page.refused(TEXT, /145000.00 kHz is outside/);
      await page.refused({ type: "key_edge", down: true, t_ms: 0 }, /is outside/);
      assert.equal(countMarks(server.edges), 0);
      await tuneInto(page, 14_025_000);
      assert.equal(await rig.command("f"), "14025000");
      await page.must({ type: "key_tune" });
      await keyDown(server.edges);
      await page.refused({ type: "rig_tune", freq_hz: 7_010_000 }, /is transmitting/);
      await rig.command("F 14200000");
      await page.stopped("inhibit");
      await lifted(server.edges);
    });
  });

  test("is judged by its transmit frequency in split operation", async (t) => {
    const rig = await startRig(t);
    for (const line of ["F 7010000", "S 1 VFOB", "I 7100000"]) await rig.command(line);
    await withKeyer({ args: rig.args }, async (server) => {
      const page = await takeKey(server);
      await shown(page, "transmit_hz", 7_100_000);
      await page.refused(TEXT, /7100.00 kHz is outside/);
    });
  });

  test("is not keyed while rigctld is away, and is found again", async (t) => {
    const rig = await startRig(t);
    await withKeyer({ args: rig.args }, async (server) => {
      const page = await takeKey(server);
      await tuneInto(page, 7_010_000);
      await page.must({ type: "key_tune" });
      await keyDown(server.edges);
      await rig.stop();
      await page.stopped("inhibit");
      await lifted(server.edges);
      await page.refused(TEXT, /frequency is unknown/);
      await rig.start();
      await tuneInto(page, 7_020_000);
      await page.must(TEXT);
    });
  });

  test("holds brass send to its ranges too", async (t) => {
    const [rig, edges] = [await startRig(t), newPath("edges")];
    const args = ["--keyer", `log:${edges}`, ...rig.args, "E"];
    assert.match((await send(args)).stderr, /is outside the ranges/);
    await rig.command("F 7010000");
    await mustSend(args);
    assert.equal(countMarks(edges), 1);
  });
});
