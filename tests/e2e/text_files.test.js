import assert from "node:assert/strict";
import { test } from "node:test";
import { brass, parseEvents, temporaryFolder } from "./support/brass.js";
import { CALL, morseIq, saverIn, wav } from "./support/signal.js";

const save = saverIn(temporaryFolder());
const recording = save("cq.wav", wav(morseIq()));

const FILES = {
  "brass.ini": `# Grüße
[decoding]
watch = watch.txt
scp = known.scp
cty = cty.dat
alphabet = letters.txt
band-plan = plan.txt
`,
  "watch.txt": `# Jürgen\nK1ABC\n${CALL}\n`,
  "known.scp": `# Known\n${CALL}\nW1AW\n`,
  "cty.dat": "Curaçao:  9:  11:  SA:  12.17:  69.00:  4.0:  DL:\n    DL,PJ2;\n",
  "letters.txt": "Ü --.-\n",
  "plan.txt": "skip 7,040 MHz - 7060k\n",
  "expect.txt": `spot ${CALL} freq = 7,0207 MHz within=20 Hz\ntext: CÜ DE ${CALL}\n`,
};

const utf16 = (text) => Buffer.from(text, "utf16le");
const untidy = (text) => `\n \n${text.replaceAll("\n", " \t\n\n")}`;
const lowerCase = (text) => text.toLowerCase().replace("curaçao", "Curaçao");
const FORMS = {
  "UTF-8": (text) => text,
  "a byte-order mark and CR LF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "CR alone, and no last line end": (text) => text.trimEnd().replaceAll("\n", "\r"),
  "UTF-16": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16, big-endian": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 with no mark": utf16,
  "UTF-32": (text) => Buffer.from(Uint32Array.from(`\ufeff${text}`, (c) => c.charCodeAt(0)).buffer),
  "Windows-1252 from DOS": (text) => Buffer.from(`${text}\x1a`, "latin1"),
  "no-break spaces from a web page": (text) => text.replaceAll(" ", "\u00a0"),
  "stray spaces and blank lines": untidy,
  "lower case": lowerCase,
};

for (const [form, change] of Object.entries(FORMS)) {
  test(`every kind of text file is read with ${form}`, () => {
    const paths = Object.entries(FILES).map(([name, text]) => save(name, change(text)));
    const flags = ["--config", paths[0], "--expect", paths.at(-1), "--center", "7020k", "--json"];
    const { status, stdout, stderr } = brass(["replay", recording, ...flags]);
    assert.equal(status, 0, stderr);
    const spot = parseEvents(stdout).find((event) => event.type === "spot");
    assert.deepEqual([spot.watched, spot.country, spot.continent], [true, "Curaçao", "SA"]);
  });
}

test("a doubtful frequency is refused with its readings, as a flag or in a file", () => {
  for (const [value, advice] of [
    ["14,025 kHz", /ambiguous.*14025k or 14.025k/],
    ["14025", /implausible.*write 14025k/],
  ]) {
    const flag = brass(["replay", recording, "--center", value]);
    assert.equal(flag.status, 2);
    assert.match(flag.stderr, advice);
    const file = brass(["check-config", save("bad.ini", `[receiver]\ncenter = ${value}`)]);
    assert.match(file.stderr, /bad.ini:2: center is/);
    assert.match(file.stderr, advice);
  }
});
