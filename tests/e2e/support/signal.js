// Small recordings for the tests of formats, made without the program under test.
import { writeFileSync } from "node:fs";

const CODES = {
  1: ".----",
  A: ".-",
  B: "-...",
  C: "-.-.",
  D: "-..",
  E: ".",
  K: "-.-",
  L: ".-..",
  Q: "--.-",
  "%": "...-.-", // <SK>
};
const DIT_S = 1.2 / 30;
const RISE_S = 0.004;
const LEVEL = 0.3;
const NOISE_LEVEL = 0.05;

export const RATE_HZ = 8000;
export const TONE_HZ = 700;
export const CALL = "DL1ABC";
export const CQ = `CQ CQ DE ${CALL} ${CALL} ${CALL} K`;

/** One digit for each dit's time: 1 is key down. */
function keying(text) {
  const letter = (symbol) => [...CODES[symbol]].map((e) => (e === "." ? "1" : "111")).join("0");
  const word = (letters) => [...letters].map(letter).join("000");
  return text.replaceAll("<SK>", "%").split(" ").map(word).join("0000000");
}

/** Pairs of I and Q: Morse at 30 WPM over a little noise, the same on every run. */
export function morseIq(text = CQ, { leadS = 1, tailS = 1 } = {}) {
  const key = keying(text);
  const frames = Math.round((leadS + key.length * DIT_S + tailS) * RATE_HZ);
  const values = new Float32Array(2 * frames);
  let seed = 1;
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  let envelope = 0;
  for (let frame = 0; frame < frames; frame++) {
    const timeS = frame / RATE_HZ;
    const down = key[Math.floor((timeS - leadS) / DIT_S)] === "1";
    envelope = Math.min(1, Math.max(0, envelope + (down ? 1 : -1) / (RISE_S * RATE_HZ)));
    const phase = 2 * Math.PI * TONE_HZ * timeS;
    const noise = NOISE_LEVEL * Math.sqrt(-Math.log(uniform()));
    const noisePhase = 2 * Math.PI * uniform();
    values[2 * frame] = LEVEL * envelope * Math.cos(phase) + noise * Math.cos(noisePhase);
    values[2 * frame + 1] = LEVEL * envelope * Math.sin(phase) + noise * Math.sin(noisePhase);
  }
  return values;
}

export function realPart(iq) {
  return iq.filter((_, index) => index % 2 === 0);
}

/** The bytes of a raw format such as cs16 or u8. */
export function encode(values, format) {
  const typed = {
    f32: () => values,
    s16: () => Int16Array.from(values, (value) => Math.round(value * 32768)),
    s8: () => Int8Array.from(values, (value) => Math.round(value * 128)),
    u8: () => Uint8Array.from(values, (value) => Math.round(value * 128 + 127.5)),
  }[format.replace("c", "")]();
  return Buffer.from(typed.buffer);
}

export function chunk(id, ...parts) {
  const payload = Buffer.concat(parts);
  const header = Buffer.alloc(8, id);
  header.writeUInt32LE(payload.length, 4);
  return Buffer.concat([header, payload]);
}

/** A 16-bit WAV file whose format chunk is followed by the given chunks. */
export function wavOfChunks(chunks, channels, rateHz = RATE_HZ) {
  const format = Buffer.alloc(16);
  format.writeUInt16LE(1, 0);
  format.writeUInt16LE(channels, 2);
  format.writeUInt32LE(rateHz, 4);
  format.writeUInt32LE(rateHz * channels * 2, 8);
  format.writeUInt16LE(channels * 2, 12);
  format.writeUInt16LE(16, 14);
  return chunk("RIFF", Buffer.from("WAVE"), chunk("fmt ", format), ...chunks);
}

export function wav(values, channels = 2, rateHz = RATE_HZ) {
  return wavOfChunks([chunk("data", encode(values, "s16"))], channels, rateHz);
}

/** Gives a function that saves bytes in the folder, and returns their path. */
export function saverIn(folder) {
  return (name, bytes) => {
    writeFileSync(`${folder}/${name}`, bytes);
    return `${folder}/${name}`;
  };
}
