import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { BRASS, brass, mustRun } from "./support/brass.js";

test("--version and --help go to stdout", () => {
  assert.match(mustRun(BRASS, ["--version"]), /^brass \d+\.\d+\.\d+\n$/);
  assert.match(mustRun(BRASS, ["--help"]), /replay[^]*serve[^]*synth/);
});

test("with no command, the help goes to stderr", () => {
  const { status, stdout, stderr } = brass([]);
  assert.deepEqual([status, stdout], [2, ""]);
  assert.match(stderr, /^Usage: brass/);
});

for (const [command, page] of Object.entries({ replay: "commands.md", serve: "settings.md" })) {
  test(`the docs name every option of ${command}`, () => {
    const docs = readFileSync(new URL(`../../docs/${page}`, import.meta.url), "utf8");
    const options = mustRun(BRASS, [command, "--help"]).match(/(?<=^ {2})--[a-z-]+/gm);
    assert.ok(options.includes("--center"));
    for (const option of options) assert.ok(docs.includes(`\`${option}`), option);
  });
}

const MISTAKES = [
  ["listen", /unknown command 'listen'/],
  ["server", /unknown command 'server'; try serve;/],
  ["/dev/null", /to decode a recording, put replay before it/],
  ["serve band.wav", /'band.wav'; give a recording with --source, or an INI file with --config/],
  ["replay", /needs a FILE/],
  ["synth --seed 2", /needs a FILE/],
  ["check-config a.ini b.ini", /unexpected argument 'b.ini'/],
  ["replay a.wav --start noon", /--start takes a time in UTC/],
  ["replay a.wav --centre 7M", /unknown option '--centre'/],
  ["replay a.wav -j", /unknown option '-j'/],
  ["replay a.wav --center", /--center needs a value/],
  ["replay a.wav --center=seven", /--center takes .* not 'seven'/],
  ["replay a.wav --rate 48", /--rate must be from 1000 to 10000000/],
  ["replay a.wav --threads 0", /--threads must be from 1 to 64/],
  ["replay a.wav --threads 1.5", /whole number/],
  ["replay a.wav --json=yes", /--json takes no value/],
  ["replay a.wav --format wav", /one of cf32, cs16/],
  ["replay a.wav --validation strict", /one of .*paranoid/],
  ["replay a.wav --audio --swap-iq", /contradict/],
  ["serve --http 8073", /HOST:PORT/],
  ["serve --http-max-clients -1", /must be from 1 to 10000/],
  ["serve --http 127.0.0.1:0 --center 7M", /--source/],
];

for (const [line, message] of MISTAKES) {
  test(`wrong usage: ${line}`, () => {
    const { status, stdout, stderr } = brass(line.split(" "));
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, /^brass: .*--help'\n$/);
    assert.match(stderr, message);
  });
}

test("a radio's name in place of a source gets the form for radios", () => {
  const serve = (source) =>
    brass(["serve", "--source", source, "--http", "127.0.0.1:0", "--telnet", "off", "--db", "off"]);
  assert.match(serve("rtlsdr").stderr, /cannot open rtlsdr: .*; for a radio, write soapy:driver=/);
  assert.match(serve("none.wav").stderr, /cannot open none.wav: No such file or directory\n$/);
});
