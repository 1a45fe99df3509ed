// Morse from another generator. Its files have no noise, only a lossy codec's debris.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { brass, mustRun, temporaryFolder } from "./support/brass.js";

const CALL = "OK1XYZ";
const TEXT = `CQ CQ DE ${CALL} ${CALL} K THE WIND IS FROM THE WEST, 14 KNOTS. HOW COPY?`;

const folder = temporaryFolder();

const FILES = [
  { name: "MP3", type: "mp3", pitchHz: 600, options: "-w 25" },
  { name: "slow MP3", type: "mp3", pitchHz: 800, options: "-w 12" },
  { name: "fast MP3 at 44.1 kHz", type: "mp3", pitchHz: 700, options: "-w 50 -s 44100 -b 64" },
  { name: "MP3 with Farnsworth spacing", type: "mp3", pitchHz: 600, options: "-w 20 -e 10" },
  { name: "MP3 of a square wave", type: "mp3", pitchHz: 500, options: "-w 25 -T 2" },
  { name: "Ogg", type: "ogg", pitchHz: 650, options: "-w 30 -O" },
];

for (const { name, type, pitchHz, options } of FILES) {
  test(`${name}: the text, one spot and no ghosts`, () => {
    // It writes its settings to the home folder, and cuts a long output path short.
    mustRun("ebook2cw", [...options.split(" "), "-f", pitchHz, "-p", "-c", "-", "-o", "morse"], {
      input: `${TEXT}\n`,
      cwd: folder,
      env: { ...process.env, HOME: folder },
    });
    const rules = [
      `copy freq=${pitchHz} within=20 errors=1: ${TEXT}`,
      `spot ${CALL} freq=${pitchHz} within=20 kind=cq`,
      "max-other-spots 0",
      "max-other-text 0",
    ];
    writeFileSync(`${folder}/expected.txt`, rules.join("\n"));
    const replay = ["replay", `${folder}/morse.${type}`, "--expect", `${folder}/expected.txt`];
    const { status, signal, stdout, stderr } = brass(replay);
    assert.ok(status === 0, signal ?? stdout + stderr);
  });
}
