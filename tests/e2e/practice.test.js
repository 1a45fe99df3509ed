// Practice over the WebSocket, with no keyer and no token.
import assert from "node:assert/strict";
import { test } from "node:test";
import { connect, until, withServer } from "./support/server.js";

const PARIS = ".--. .- .-. .. ...";
const MAX_SESSIONS = 16;
const DEMO = { args: ["--source", "demo", "--scp", "none"] };

/** The edges of one word at 20 WPM. */
function edgesOf(code, t_ms) {
  return [...code].flatMap((sign) => {
    const from = t_ms;
    t_ms += sign === "-" ? 240 : 120;
    const edges = [
      { down: true, t_ms: from },
      { down: false, t_ms: t_ms - 60 },
    ];
    return sign === " " ? [] : edges;
  });
}

const key = (client, edges, t_ms) => client.ask({ type: "practice_edges", edges, t_ms });

async function keyParis(client, t_ms) {
  client.messages.length = 0;
  assert.equal((await client.ask({ type: "practice_start" })).type, "ok");
  assert.equal((await key(client, edgesOf(PARIS, t_ms), t_ms + 9000)).type, "ok");
  const copy = () => client.all("practice_text").reduce((all, each) => all + each.text, "");
  assert.equal(await until("the copy", copy), "PARIS");
}

test("edges come back as text and rhythm, to their sender only", () =>
  withServer(DEMO, async (server) => {
    const [client, other] = [await connect(server), await connect(server)];
    await keyParis(client, 5e6);
    const fist = {
      type: "practice_fist",
      wpm: 20,
      dah_dits: 3,
      element_gap_dits: 1,
      letter_gap_dits: 3,
    };
    assert.deepEqual(await client.first("practice_fist"), fist);
    await keyParis(client, 0);
    assert.deepEqual(other.all("practice_text"), []);
  }));

test("bad requests are named, and sessions are limited", () =>
  withServer(DEMO, async (server) => {
    const client = await connect(server);
    const refused = async (edges, t_ms, why) =>
      assert.match((await key(client, edges, t_ms)).message, why);
    await refused([], 0, /practice_start first/);
    await client.ask({ type: "practice_start" });
    await refused(edgesOf(".".repeat(33), 0), 0, /up to 64/);
    await refused([{ down: 1, t_ms: 0 }], 0, /true or false/);
    await refused([], "now", /t_ms/);
    await refused(edgesOf("..", 0).reverse(), 500, /in order/);
    const racing = edgesOf(".".repeat(32), 0).map((edge) => ({ ...edge, t_ms: edge.t_ms * 1e3 }));
    await refused(racing, 1e7, /ahead of real time/);

    const others = await Promise.all(Array.from({ length: MAX_SESSIONS }, () => connect(server)));
    await client.ask({ type: "practice_start" });
    const answers = await Promise.all(others.map((each) => each.ask({ type: "practice_start" })));
    assert.equal(answers.filter((each) => /16 people/.test(each.message)).length, 1);
    await client.ask({ type: "practice_stop" });
    await keyParis(others[answers.findIndex((each) => each.type === "error")], 0);
  }));
