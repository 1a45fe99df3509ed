// Writes the inputs that each fuzz target starts from: node seeds.js FOLDER
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { auxi, fmt, header, infoTags, padded, rf64Head, riff } from "../e2e/support/containers.js";
import { u32, xmlAuxi } from "../e2e/support/containers.js";
import { chunk } from "../e2e/support/signal.js";

const UTC = "2024-11-23T14:05:06.5Z";
const lines = (...all) => all.join("\n");
const json = JSON.stringify;

const samples = Buffer.from(Array.from({ length: 96 }, (_, index) => index * 37));
const data = chunk("data", samples);
const stamp = chunk("kiwi", Buffer.alloc(10));
const example = readFileSync(new URL("../../docs/brass.example.ini", import.meta.url), "utf8");
const everyKey = example.replace(/^[#;] ?(?=\[|[\w-]+ =)/gm, "").replace(/^[#;].*\n/gm, "");

const far = { node: "far", receiver: "rx" };
const heard = { ...far, t: 1, channel: 1, freq_hz: 7.01e6, wpm: 20, snr_db: 9, utc: UTC };
const spot = { type: "spot", ...heard, id: 2, call: "K1ABC", kind: "cq", confidence: 0.9 };
const band = { ...far, name: "rx", state: "running", rate_hz: 48000, center_hz: 7e6, channels: 1 };

const take = { type: "key_take", token: "0123456789abcdefghij", name: "K1A" };
const edges = [0, 60].map((t_ms) => ({ type: "key_edge", down: t_ms === 0, t_ms }));

const SEEDS = {
  wav: [
    riff(fmt(), auxi(7e6, UTC, "C:\\a.wav"), data),
    riff(fmt("i24", { extensible: true }), data, xmlAuxi('RadioCenterFreq="7e6" UTCSeconds="1e9"')),
    riff(fmt("f32"), chunk("rcvr", u32(7e6, 0, 1e9)), padded("JUNK", "odd"), data),
    riff(fmt("u8", { channels: 1 }), infoTags({ "QRG ": "7020", "QTR ": UTC, CHAN: "Q/I" }), data),
    riff(fmt(), stamp, data, stamp, data),
    Buffer.concat([rf64Head(fmt("f64"), samples.length), samples]),
    Buffer.concat([riff(fmt("i32")), header("data", 0), samples]),
  ],
  sigmf: ["cf32_le", "ru16_be", "ci8"].map((datatype) =>
    json({
      global: {
        "core:datatype": datatype,
        "core:sample_rate": 8000,
        "core:num_channels": 1,
        "core:offset": 0,
        "core:trailing_bytes": 3,
        "core:dataset": "a.sigmf-data",
      },
      captures: [
        { "core:sample_start": 0, "core:frequency": 7e6, "core:datetime": UTC },
        { "core:sample_start": 9, "core:global_index": 99, "core:header_bytes": 5 },
      ],
    }),
  ),
  file_name: [
    "a/HDSDR_20241123_140506Z_7020,5kHz_RF.wav",
    "baseband_7020500Hz_15-05-06_23-11-2024.wav",
    "23-Nov-2024 150506.000 7.0205MHz.wav",
    "gqrx_20241123_140506_7020500_8000_fc.raw",
    "host_2024-11-23T14_05_06Z_7020.50_lsb.wav",
    "20241123T140506Z_7020500_iq_8ksps_7.02M_96k.cu8",
  ],
  text: [
    "14,025 MHz",
    Buffer.of(0xf7, 0xa0, 0xa0, 0xa0),
    "-14.025.000,5e-1 khz",
    "\ufeff14\u00a0025k\r\n",
    Buffer.from("\ufeff7020k Ü", "utf16le"),
    Buffer.from("Grüße\x1a", "latin1"),
  ],
  config: [
    ...everyKey.split(/^(?=\[)/m),
    "[receiver a]\nsource = soapy:x\ncenter = 7M\ngain = LNA=2,VGA=1\n[receiver b]\nsource = ~/b",
  ],
  tables: [
    "# Calls\nVER20240101\nk1abc, EA8/DL1ABC/P\n",
    "Land: 14: 28: EU: 51.0: -10.0: -1.0: DL:\n  DL,=DL1ABC/P(15)[29]{AF}<1/2>~3~;\n",
    "Ü ..-- 0.3\n<KA> -.-.-\nCH ----\n",
    "skip 7040k-7060k # RTTY\ndecode 7,047 MHz - 7051k\n",
  ],
  expect: [
    lines(
      "spot K1AB freq = 0,7 kHz within=9 kind=cq,de",
      "allow W1X",
      "never W1Y",
      "max-missed 9%",
    ),
    lines("copy freq=700 errors=5%: CQ DE", "  K1AB <SK>", "text errors=1: DE Ü", "max-errors 2"),
    lines("ignore freq=1k", "max-other-spots 0 kind=beacon", "max-other-text 3"),
  ],
  telnet: [
    "k1abc\r\nsh/dx 5\r\nSHOW/DX/2\nSKIMMER/SETT\r\0SKIMMER/QSY 7000\r\nbye\r\n",
    Buffer.from("\xff\xfb\x01\xff\xfa\x18x\xff\xf0GET\b /\r\n", "latin1"),
  ],
  websocket: [
    { topic: "waterfall", low_hz: 7e6, high_hz: 7.001e6, columns: 64, close_up: true, ref: 1 },
    { topic: "audio", channel: 1 },
    { topic: "audio", freq_hz: 7e6, node: "here" },
    { topic: "channels", channel: 1 },
  ].map((request) =>
    lines(
      ...["subscribe", "transcript", "unsubscribe"].map((type) =>
        json({ type, receiver: "rx", ...request }),
      ),
    ),
  ),
  mqtt: [
    lines(
      `status ${json({ type: "status", protocol: 1, last_id: 3, receivers: [band] })}`,
      `text ${json({ type: "text", ...heard, text: "CQ" })}`,
      `status ${json({ type: "offline" })}`,
    ),
    `spot ${json({ ...spot, country: "Land", continent: "EU", cq_zone: 5, spotter: "W1X" })}`,
    `backlog ${json({ after: 0, through: 9, spots: [spot, { ...spot, id: 5, previous_id: 4 }] })}`,
  ],
  cwdaemon: [
    "cq ++5nn-- ~ü <^\r\n",
    ...["0", "230", "4", "7-10", "a1", "c5", "hok"].map((code) => `\x1b${code}`),
  ],
  keying: [
    lines(
      json({ text: "cq <SK> ü", wpm: 25, weight: 55, farnsworth_wpm: 10 }),
      json({ at: 3, text: "de" }),
    ),
    lines(...[0, 60, 120, 9000].map((ms, index) => json({ down: index % 2 === 0, t_ms: ms }))),
    "7000k-7040k, 14M-14.07M",
  ],
  key_requests: [
    [take, { type: "key_set", wpm: 30 }, { type: "key_text", text: "e <SK>", at: 0 }],
    [take, { type: "key_alive", t_ms: 0 }, ...edges, { type: "key_release" }],
    [{ type: "key_watch" }, take, { type: "key_tune", duration_s: 1 }, { type: "key_stop" }],
    [take, { type: "robot_start", freq_hz: 7.01e6, wpm: 20 }, { type: "robot_confirm" }],
    [take, { type: "rig_tune", freq_hz: 7e6 }, { type: "robot_watch" }, { type: "robot_stop" }],
    [{ type: "practice_start" }, { type: "practice_edges", edges, t_ms: 99 }],
  ].map((requests) =>
    lines(...requests.map((each) => json(each)), ` ${json({ ...take, force: true })}`),
  ),
  rigctld: [
    "get_freq:\nFrequency: 7010000\nRPRT 0\n",
    "get_split_vfo:\nSplit: 1\nTX VFO: VFOB\nRPRT 0\n",
    "get_split_freq:\nRPRT -11\n",
  ],
  winkeyer: [Buffer.of(0xff, 0x0a, 0xc4, 0xc5, 0x85, 0xc4, 0xc6, 0xc0)],
  robot: [
    lines("", "", "", "G4XYZ", "R", "UR RST 5NN OP JÜRG QTH NR YORK YORK NAME? <KN>", "BOB BOB 73"),
    lines("", "", "", "K1A DE EA8/G4XYZ EA8/G4XYZ K", "PSE AGN", "RPT UR QTH=579", "CQ QRL"),
  ],
  http: [
    lines(
      "call=K1*",
      "band=40,20m",
      "kind=cq",
      "continent=eu",
      "node=far",
      "min_snr_db=3",
      "limit=9",
    ),
    lines(
      `since=${UTC}`,
      "until=2025-01-01",
      "after=1",
      "before=9",
      "step_s=60",
      "topics=spots,text",
    ),
    lines("pi.lan:8073=http://pi.lan:8073", "[::1]:80=https://[::1]"),
  ],
};

for (const [target, seeds] of Object.entries(SEEDS)) {
  const folder = `${process.argv[2]}/${target}`;
  mkdirSync(folder, { recursive: true });
  seeds.forEach((seed, index) => writeFileSync(`${folder}/${index}`, seed));
}
