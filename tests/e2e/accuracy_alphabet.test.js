// Every symbol, from the key to the printed text.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { BRASS, mustRun, replayEvents, temporaryFolder, textOf } from "./support/brass.js";

const folder = temporaryFolder();

function sendAndCopy(text, { sending = [], receiving = [] } = {}) {
  mustRun(BRASS, ["synth", `${folder}/text.wav`, "--text", text, ...sending]);
  return textOf(replayEvents([`${folder}/text.wav`, ...receiving]));
}

function tableOf(text) {
  writeFileSync(`${folder}/table.txt`, text);
  return ["--alphabet", `${folder}/table.txt`];
}

const UNCHANGED = {
  letters: "SPHINX OF BLACK QUARTZ JUDGE MY VOW",
  figures: "NR 12345 67890",
  punctuation: `WELL, IS IT 5/9? YES. NOTE: "A-B" IT'S X@Y; OK! $5 A_B C) = END`,
  "accented letters": "BÄR PÅ CAFÉ AÑO SCHÖN ÜBER",
  "prosigns and the error sign": "VVV <KA> TEST <AS> TEXT <HH> TEST <SN> <SOS> <BK> <AR> <KN> <SK>",
};

for (const [name, text] of Object.entries(UNCHANGED)) {
  test(name, () => assert.equal(sendAndCopy(text), text));
}

test("symbols that share a code are printed one way", () => {
  assert.equal(sendAndCopy("ba<ch> <BT> más + ( & <VA>"), "BACH = MÅS <AR> <KN> <AS> <SK>");
});

test("a user's table adds a symbol", () => {
  const table = tableOf("ß ...--..\n");
  const text = "DIE STRAßE IST NASS";
  assert.equal(sendAndCopy(text, { sending: table, receiving: table }), text);
});

test("a user's table replaces symbols, for sending and for receiving", () => {
  const table = tableOf("П .--.\nР .-.\nИ ..\nВ .--\nЕ .\nТ -\nМ --\n");
  assert.equal(sendAndCopy("привет мир", { sending: table }), "PRIWET MIR");
  assert.equal(sendAndCopy("PRIWET MIR", { receiving: table }), "ПРИВЕТ МИР");
});
