// The robot over the WebSocket, in the demo. Whole contacts are in the unit tests.
import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { describe, test } from "node:test";
import {
  PATIENT,
  TOKEN,
  connectPage,
  countMarks,
  lifted,
  newPath,
  takeKey,
  withKeyer,
} from "./support/keying.js";
import { logged, until, withServer } from "./support/server.js";

const QUICK = ["--robot", "--robot-listen-time", 3, "--wpm", 55, "--scp", "none"];
const DEMO = ["--source", "demo"];
const STATION = ["--call", "n1a-2", "--operator-name", "Hans", "--qth", "Bonn"];
const START = { type: "robot_start" };

const reach = (client, state) =>
  until(state, () => client.latest("robot_state")?.state === state && client.latest("robot_state"));
const passThrough = (client, state) =>
  until(state, () => client.all("robot_state").find((each) => each.state === state));

const texts = (client, direction) =>
  client
    .all("robot_text")
    .filter((each) => each.direction === direction)
    .map((each) => each.text);

describe("the robot", { concurrency: true }, () => {
  test("calls the simulated station, and answers its call", () => {
    const log = newPath("robot.adi");
    const args = [...DEMO, ...QUICK, ...STATION, "--robot-log", log, "--robot-max-calls", 20];
    return withServer({ args }, async (server) => {
      const [client, other] = [await connectPage(server), await connectPage(server)];
      await other.must({ type: "robot_watch" });
      await client.refused(START, /holds the key/);
      await client.must({ ...START, simulated: true });
      await other.refused({ type: "robot_confirm" }, /someone else/);
      const { call, simulated } = await passThrough(other, "exchanging");
      await until("the report", () =>
        texts(other, "sent").some((text) => text.startsWith(`${call} DE N1A UR RST`)),
      );
      assert.equal(simulated, true);
      assert.deepEqual(texts(other, "sent").slice(1, 3), ["QRL?", "CQ CQ DE N1A N1A K"]);
      assert.ok(texts(other, "received").join("").includes(`DE ${call}`));
      client.socket.close();
      assert.match((await reach(other, "idle")).message, /left/);
      assert.equal(existsSync(log), false);
    });
  });

  test("keys only for the holder, while present", () =>
    withKeyer({ args: [...QUICK, "--robot-presence-time", 10] }, async (server) => {
      const start = { ...START, freq_hz: 700, wpm: 5 };
      const holder = await takeKey(server);
      await (await connectPage(server)).refused(start, /holds the key/);
      await holder.refused(START, /give freq_hz/);
      await holder.refused({ ...START, freq_hz: 7e6 }, /does not hear/);
      await holder.refused({ ...START, simulated: true }, /needs the demo/);

      await holder.must(start);
      assert.match((await reach(holder, "idle")).message, /presence/);
      await holder.stopped("stop");
      await lifted(server.edges);

      const marks = countMarks(server.edges);
      await holder.must(start);
      await until("more marks", () => countMarks(server.edges) > marks);
      await holder.must({ type: "key_release" });
      assert.equal(holder.latest("robot_state").state, "idle");
      await lifted(server.edges);
      await holder.refused({ type: "robot_confirm" }, /not running/);
    }));

  test("refuses a real keyer for the demo, and a log that cannot be written", async () => {
    const token = newPath("token");
    writeFileSync(token, TOKEN);
    const real = [...QUICK, ...STATION, "--keyer", `tone:${newPath("tone.wav")}`];
    const args = [...DEMO, ...real, ...PATIENT, "--keyer-token-file", token];
    await withServer({ args }, async (server) =>
      (await takeKey(server)).refused(START, /will not answer the demo/),
    );
    await withKeyer({ args: [...real, "--robot-log", `${token}/robot.adi`] }, async (server) => {
      await (await takeKey(server)).refused({ ...START, freq_hz: 700 }, /ADIF file/);
      await logged(server, /Not a directory.*--robot-log/);
    });
  });

  test("is off unless asked for", () =>
    withKeyer({}, async (server) => {
      const holder = await takeKey(server);
      await holder.must({ type: "robot_watch" });
      assert.deepEqual(holder.latest("robot_state"), { type: "robot_state", state: "off" });
      await holder.refused({ ...START, freq_hz: 700 }, /--robot/);
    }));
});
