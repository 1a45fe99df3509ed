// Builds recordings byte by byte, as SDR programs lay them out.
import { RATE_HZ, chunk } from "./signal.js";

const WRITERS = { f4: "writeFloat", f8: "writeDouble", i: "writeInt", u: "writeUInt" };

/** Values from -1 to 1 as a type such as "f32", "i24" or "u8", in the order "LE" or "BE". */
export function pack(values, type, order = "LE") {
  const [kind, width] = [type[0], type.slice(1) / 8];
  const half = 2 ** (8 * width - 1);
  const writer = WRITERS[kind === "f" ? kind + width : kind] + order;
  const bytes = Buffer.alloc(values.length * width);
  values.forEach((value, index) => {
    const stored = kind === "f" ? value : Math.round(value * half) + (kind === "u" ? half : 0);
    bytes[writer](stored, index * width, width);
  });
  return bytes;
}

export const u16 = (...values) => Buffer.from(Uint16Array.from(values).buffer);
export const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const u64 = (...values) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);

/** A chunk with the byte that pads it to an even length. */
export function padded(id, ...parts) {
  const bytes = chunk(id, ...parts.map((part) => Buffer.from(part)));
  return Buffer.concat([bytes, Buffer.alloc(bytes.length % 2)]);
}

/** A chunk's header alone, with any size. */
export const header = (id, size) => Buffer.concat([Buffer.from(id), u32(size)]);

export function fmt(type = "i16", { channels = 2, rateHz = RATE_HZ, extensible = false } = {}) {
  const [tag, bits] = [type[0] === "f" ? 3 : 1, Number(type.slice(1))];
  const frame = (channels * bits) / 8;
  const fields = [u16(extensible ? 0xfffe : tag, channels), u32(rateHz, rateHz * frame)];
  const extension = extensible ? [u16(22, bits), u32(3, tag), Buffer.alloc(12)] : [];
  return chunk("fmt ", ...fields, u16(frame, bits), ...extension);
}

export const riff = (...chunks) => chunk("RIFF", Buffer.from("WAVE"), ...chunks);

/** Everything before the samples. `moreBytes` follow them. */
export function rf64Head(format, dataBytes, moreBytes = 0) {
  const sizes = chunk(
    "ds64",
    u64(48 + format.length + dataBytes + moreBytes, dataBytes, 0),
    u32(0),
  );
  const start = [header("RF64", 0xffffffff), Buffer.from("WAVE")];
  return Buffer.concat([...start, sizes, format, header("data", 0xffffffff)]);
}

export function auxi(centerHz, start, nextName = "") {
  const [year, month, day, ...clock] = start.match(/\d+/g).map(Number);
  const payload = Buffer.alloc(164);
  u16(year, month, 0, day, ...clock).copy(payload);
  payload.writeUInt32LE(centerHz, 32);
  payload.write(nextName, 68);
  return chunk("auxi", payload);
}

export function xmlAuxi(attributes, encoding = "utf16le") {
  const xml = `<?xml version="1.0"?><SDR-XML-Root><Definition ${attributes}/></SDR-XML-Root>\0`;
  return padded("auxi", Buffer.from(xml, encoding));
}

export function infoTags(tags) {
  return chunk("LIST", Buffer.from("INFO"), ...Object.entries(tags).map((tag) => padded(...tag)));
}

/** Saves a SigMF pair, and gives the path of its metadata. Keys are without "core:". */
export function saveSigmf(save, name, bytes, global, captures = []) {
  const core = (keys) =>
    Object.fromEntries(Object.entries(keys).map(([key, value]) => [`core:${key}`, value]));
  save(global.dataset ?? `${name}.sigmf-data`, bytes);
  const meta = { global: core({ sample_rate: RATE_HZ, ...global }), captures: captures.map(core) };
  return save(`${name}.sigmf-meta`, JSON.stringify(meta));
}
