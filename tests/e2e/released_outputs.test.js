// What worked in a release goes on working: its history file, its messages and its routes.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import Ajv from "ajv";
import { temporaryFolder } from "./support/brass.js";
import { HISTORY_1, sql } from "./support/history.js";
import { TOKEN, takeKey, withKeyer } from "./support/keying.js";
import { CALLS, makeSpot, pipe } from "./support/pipe.js";
import { connect, getSpots, withServer } from "./support/server.js";

const read = (path) => JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url), "utf8"));
const PROTOCOL_1 = read("tests/released/protocol-1.schema.json");
const KEYING_1 = read("tests/released/keying-1.schema.json");
const HTTP_1 = read("tests/released/http-1.json");

const ajv = new Ajv().addSchema(PROTOCOL_1, "protocol").addSchema(KEYING_1, "keying");
const assertFits = (schema, value) =>
  assert.ok(ajv.validate(schema, value), `${JSON.stringify(value)}: ${ajv.errorsText()}`);
const valuesOf = (node) => node?.enum ?? (node && "const" in node ? [node.const] : []);

/** Every field of a schema by its path, such as "request/key_tune/duration_s". */
function fieldsOf(schema) {
  const fields = new Map();
  const follow = (node) => (node.$ref ? schema.definitions[node.$ref.split("/").at(-1)] : node);
  function visit(path, node, required) {
    fields.set(path, { ...node, required });
    for (const choice of (node.oneOf ?? []).map(follow)) {
      for (const type of valuesOf(choice.properties.type)) visit(`${path}/${type}`, choice);
    }
    for (const [name, each] of Object.entries(node.properties ?? {})) {
      visit(`${path}/${name}`, follow(each), node.required?.includes(name));
    }
    if (node.items) visit(`${path}[]`, follow(node.items));
  }
  visit("message", schema);
  Object.entries(schema.definitions).forEach(([name, node]) => visit(name, node));
  return fields;
}

/** What a client of the old schema would trip over in the new one. */
function breaches(oldSchema, newSchema) {
  const [before, after] = [oldSchema, newSchema].map(fieldsOf);
  const isRequest = (path) => path.startsWith("request/");
  const changed = [...before].flatMap(([path, old]) => {
    const now = after.get(path);
    if (!now) return [`${path} is gone`];
    const narrower =
      now.minimum > (old.minimum ?? -Infinity) ||
      now.maximum < (old.maximum ?? Infinity) ||
      now.maxItems < (old.maxItems ?? Infinity);
    return [
      (now.type !== old.type || now.pattern !== old.pattern) && `${path} has another type`,
      valuesOf(old).some((each) => !valuesOf(now).includes(each)) && `${path} has lost a value`,
      isRequest(path) && narrower && `${path} takes less`,
      !isRequest(path) && old.required && !now.required && `${path} may be absent`,
    ].filter(Boolean);
  });
  const isNewDemand = ([path, now]) =>
    isRequest(path) &&
    now.required &&
    !before.get(path)?.required &&
    before.has(path.replace(/\/\w+$/, ""));
  return [...changed, ...[...after].filter(isNewDemand).map(([path]) => `${path} is demanded`)];
}

// The other tests hold the program to today's schemas, and allow no field that those lack.
test("today's schemas have every message and field of release 1", () => {
  assert.deepEqual(breaches(PROTOCOL_1, read("proto/schema.json")), []);
  assert.deepEqual(breaches(KEYING_1, read("proto/keying.schema.json")), []);
});

test("that check notices each kind of breach, and allows additions", () => {
  for (const [change, expected] of [
    [(all) => (all.rig_state.properties.mode = { type: "string" }), undefined],
    [(all) => delete all.rig_state.properties.freq_hz, "message/rig_state/freq_hz is gone"],
    [(all) => all.request.oneOf.pop(), "request/robot_stop is gone"],
    [
      (all) => (all.key_progress.properties.sent.type = "string"),
      "message/key_progress/sent has another type",
    ],
    [
      (all) => all.key_state.properties.state.enum.pop(),
      "message/key_state/state has lost a value",
    ],
    [(all) => all.robot_text.required.pop(), "message/robot_text/text may be absent"],
    [(all) => (all.key_set.properties.wpm.maximum = 60), "request/key_set/wpm takes less"],
    [(all) => all.key_take.required.push("name"), "request/key_take/name is demanded"],
  ]) {
    const later = structuredClone(KEYING_1);
    change(later.definitions);
    assert.equal(breaches(KEYING_1, later)[0], expected);
  }
});

test("the routes, parameters, columns and metrics of release 1 are served", () =>
  withServer(pipe(), async (server) => {
    await makeSpot(server, CALLS[0]);
    server.stdin.end();
    await (await connect(server)).ended();
    for (const { path, content, definition } of HTTP_1.routes) {
      const response = await fetch(server.url + path);
      const body = await response.text();
      assert.equal(response.status, 200, `${path}: ${body}`);
      assert.equal(response.headers.get("content-type").split(";")[0], content, path);
      if (definition) assertFits(`protocol#/definitions/${definition}`, JSON.parse(body));
      if (content === "text/csv") assert.match(body, new RegExp(`^${HTTP_1.csv_header}[,\r]`));
    }
    const metrics = await (await fetch(`${server.url}metrics`)).text();
    for (const each of HTTP_1.metrics) assert.ok(metrics.includes(`# TYPE ${each}\n`), each);

    const client = await connect(server, { path: HTTP_1.websocket });
    await client.first("resumed");
    for (const type of ["hello", "transcripts", "spot"]) {
      assertFits("protocol", client.all(type)[0]);
    }
  }));

test("every request of release 1 is known", () =>
  withKeyer({ args: ["--robot"] }, async (server) => {
    const page = await takeKey(server);
    const paths = [PROTOCOL_1, KEYING_1].flatMap((schema) => [...fieldsOf(schema).keys()]);
    const types = paths.flatMap((path) => path.match(/^request\/(\w+)$/)?.[1] ?? []);
    assert.equal(types.length, 20);
    await page.refused({ type: "key_dance" }, /^type must be/);
    for (const type of types) {
      const { message = "" } = await page.ask({ type, token: TOKEN });
      assert.doesNotMatch(message, /^type must be/, type);
    }
  }));

test("a history of release 1 opens, gives every spot whole, and takes new ones", async () => {
  const db = join(temporaryFolder(), "spots.db");
  sql(db, HISTORY_1);
  const column = (query) => sql(db, query).split("\n");
  const spots = column("SELECT json FROM spots ORDER BY id DESC").map((row) => JSON.parse(row));
  const nodes = column("SELECT name, last_id FROM nodes ORDER BY name");
  assert.equal(spots.length, 4);
  const [simulated, relative, watched, merged] = spots;

  await withServer(pipe(["--db", db, "--db-retention-days", 0]), async (server) => {
    for (const [query, expected] of [
      ["simulated=any", spots],
      ["simulated=true", [simulated]],
      ["node=shed&band=40m&continent=EU&min_snr_db=20", [merged]],
      [`kind=de&since=${watched.utc}&until=${relative.utc}`, [watched]],
    ]) {
      assert.deepEqual(await getSpots(server, query), expected, query);
    }
    // These have been taken apart and written anew.
    const hello = await (await connect(server)).first("hello");
    assert.deepEqual(hello.spots, [relative, watched, merged]);
    assert.equal(hello.history.state, "saving");
    const forgotten = Number(column("SELECT last_id FROM forgotten")[0]);
    for (const after of [forgotten - 1, forgotten]) {
      const client = await connect(server, { path: `ws?after=${after}` });
      assert.equal((await client.first("resumed")).complete, after === forgotten);
    }
    assert.ok((await makeSpot(server, CALLS[3])).id > simulated.id);
  });
  assert.deepEqual(column("SELECT call FROM spots ORDER BY id DESC"), [
    CALLS[3],
    ...spots.map(({ call }) => call),
  ]);
  assert.deepEqual(column("SELECT name, last_id FROM nodes ORDER BY name"), nodes);
});
