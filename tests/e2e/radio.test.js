// Radios, through the real SoapySDR library and the test driver.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { BRASS, brass, mustRun } from "./support/brass.js";
import { CALL, RATE_HZ, TONE_HZ, morseIq } from "./support/signal.js";
import {
  QUIET_PORTS,
  RADIO_ENV,
  newFolder,
  recordingIn,
  testRadio,
  withStation,
} from "./support/station.js";

const OTHER_CALL = "K1CAD";
const CQ_IQ = morseIq(undefined, { tailS: 4 });
const OTHER_CQ_IQ = morseIq(`CQ CQ DE ${`${OTHER_CALL} `.repeat(3)}K`, { tailS: 4 });
const NOISE = morseIq("E", { tailS: 30 });
const FAST = { speed: 20 };

const tuned = (radio) => ["--source", radio.source, "--center", "28020k", "--rate", RATE_HZ];
const assertNear = (actual, expected) =>
  assert.ok(Math.abs(actual - expected) < 3, `${actual} is not ${expected}`);
const lostIn = (capture) => capture["core:global_index"] - capture["core:sample_start"];

function configOf(radios) {
  const path = join(newFolder(), "brass.ini");
  const sections = Object.entries(radios).map(
    ([center, { source }]) =>
      `[receiver on${center}]\nsource = ${source}\ncenter = ${center}\nrate = ${RATE_HZ}\n`,
  );
  writeFileSync(path, sections.join(""));
  return ["--config", path];
}

test("devices lists a radio's source and what it takes", () => {
  const listing = mustRun(BRASS, ["devices", "driver=brasstest"], { env: RADIO_ENV });
  assert.match(listing, /^Test radio\n +source +soapy:driver=brasstest,serial=42\n/);
  assert.match(listing, /rate +8k to 96k, 256k\n/);
  assert.match(listing, /antenna +WIRE, LOOP\n/);
  assert.match(listing, /gain +0 to 40 dB, or auto; stages: LNA 0 to 20, VGA 0 to 20\n/);
  assert.match(listing, /driver-settings +direct_samp=0: .*\(0, 1, 2\)/);
});

test("with no radio, devices names the installed drivers", () => {
  const { status, stdout, stderr } = brass(["devices", "driver=absent"], { env: RADIO_ENV });
  assert.deepEqual([status, stdout], [0, ""]);
  assert.match(stderr, /no radio was found.*installed: .*brass_test_driver/);
});

const REFUSALS = [
  [["--antenna", "dipole"], /no antenna 'dipole'; choose from WIRE, LOOP/],
  [["--gain", "41"], /41 dB is outside the radio's 0 to 40/],
  [["--gain", "MIX=3"], /no gain stage 'MIX'; choose from LNA, VGA/],
  [["--channel", "2"], /no channel 2/],
  [["--rate", "2M"], /refused 2000000 S\/s: no such rate; it offers 8k to 96k, 256k/],
  [["--center", "7020k"], /went to 24000000 Hz.*direct sampling/],
  [["--source", "soapy:driver=absent"], /cannot open.*brass devices.*--wait-for-radio/],
  [["--record", "/dev/null/iq"], /cannot make the folder \/dev\/null\/iq/],
];

for (const [flags, cause] of REFUSALS) {
  test(`${flags.join(" ")} is refused with its fix`, () => {
    const args = ["serve", ...QUIET_PORTS, ...tuned(testRadio(NOISE)), ...flags];
    const { status, stdout, stderr } = brass(args, { env: RADIO_ENV });
    assert.deepEqual([status, stdout], [1, ""], stderr);
    assert.match(stderr, cause);
  });
}

describe("a running radio", { concurrency: 4 }, () => {
  test("gets every setting, and spots are at the rate and frequency that it really took", async () => {
    const radio = testRadio(CQ_IQ, { ...FAST, file_center: 7020000 });
    const flags = `--center 7020040 --rate 8300 --driver-settings direct_samp=2,typo=1 --channel 1
      --antenna loop --gain lna=12,VGA=3 --bandwidth 200k --stream-args buffers=9`.split(/\s+/);
    const log = await withStation(["--source", radio.source, ...flags], async (station) => {
      assertNear((await station.spotOf(CALL)).freq_hz, 7020000 + TONE_HZ);
    });
    assert.match(log, /at 8000 S\/s, centre 7020.00 kHz/);
    assert.match(log, /no setting 'typo' is listed/);
    assert.deepEqual(radio.calls(), [
      "open",
      "setting direct_samp 2",
      "setting typo 1",
      "antenna LOOP",
      "bandwidth 200000",
      "agc off",
      "gain LNA 12",
      "gain VGA 3",
      "stream CF32 1 9",
      "close",
    ]);
  });

  test("behind a converter, with a wrong crystal and I and Q swapped, gives true spots", () => {
    const radio = testRadio(CQ_IQ, { ...FAST, file_center: 132020000, crystal: 57, mirrored: 1 });
    const flags = ["--center", "7020k", "--converter-offset", "125M", "--ppm", 57, "--swap-iq"];
    return withStation([...tuned(radio), ...flags, "--gain", "auto"], async (station) => {
      assertNear((await station.spotOf(CALL)).freq_hz, 7020000 + TONE_HZ);
      assert.ok(radio.calls().includes("agc on"));
    });
  });

  test("given no rate, takes the lowest that holds a band; constant samples are reported", () => {
    const args = ["--source", testRadio(new Float32Array()).source, "--center", "28M"];
    return withStation(args, async (station) => {
      await station.logged(/radio: no signal/);
      assert.equal((await station.receiverWith((radio) => radio.no_signal)).rate_hz, 256000);
    });
  });

  test("is reported when it clips", () => {
    const clipped = CQ_IQ.map((value) => Math.max(-1, Math.min(1, 10 * value)));
    return withStation(tuned(testRadio(clipped)), async (station) => {
      await station.logged(/clipping.*lower the gain/);
      assert.match((await station.receiverWith((radio) => radio.clipping)).message, /clipping/);
    });
  });

  test("with timestamps, loses no time in an overflow", async () => {
    const spotWith = async (fault) => {
      let spot;
      const radio = testRadio(CQ_IQ, { ...FAST, stamps: 1, ...fault });
      const log = await withStation(tuned(radio), async (station) => {
        spot = await station.spotOf(CALL);
        const { overflows, lost_samples } = await station.receiverWith(Boolean);
        assert.deepEqual([overflows, lost_samples], fault.drop ? [1, fault.drop] : [0, 0]);
      });
      return { t: spot.t, overflowed: /overflowed.*\(1 so far\)/.test(log) };
    };
    const whole = await spotWith({});
    assert.equal(whole.overflowed, false);
    const drop = 3777;
    const broken = await spotWith({ drop_at: 3000, drop });
    assert.equal(broken.overflowed, true);
    // The gap changes the noise floor, which may move the spot by a frame.
    assert.ok(Math.abs(broken.t - whole.t) < drop / RATE_HZ / 2, `${broken.t} is not ${whole.t}`);
  });

  for (const [loss, fault] of Object.entries({ overflow: {}, stall: { unreported: 1 } })) {
    test(`without timestamps, has its ${loss} measured by the clock`, async () => {
      const folder = newFolder();
      const radio = testRadio(NOISE, { drop_at: 4000, drop: 2 * RATE_HZ, ...fault });
      await withStation([...tuned(radio), "--radio-timeout", 600, "--record", folder], (station) =>
        station.wait("the gap", () => recordingIn(folder).meta.captures.length > 1),
      );
      const [, after] = recordingIn(folder).meta.captures;
      assert.equal(after["core:sample_start"], 4000);
      assert.ok(lostIn(after) > 0);
    });
  }

  test("is opened again when it falls silent", () => {
    const radio = testRadio(CQ_IQ, FAST);
    radio.begin("silent");
    return withStation([...tuned(radio), "--radio-timeout", 0.5], async (station) => {
      await station.logged(/no samples for 0.5 s/);
      radio.end("silent");
      await station.spotOf(CALL);
      await station.logged(/the radio is back/);
    });
  });

  test("is opened again when it is plugged back in, and the time between is counted", async () => {
    const folder = newFolder();
    const radio = testRadio(NOISE);
    const args = [...tuned(radio), "--gain", "30", "--record", folder];
    const log = await withStation(args, async (station) => {
      await station.wait("samples", () => recordingIn(folder).bytes > 0);
      radio.begin("unplugged");
      await station.logged(/the radio has failed[^]*cannot open the radio/);
      await station.receiverWith(({ state }) => state === "waiting");
      radio.end("unplugged");
      await station.receiverWith(({ state }) => state === "running");
      await station.wait("the gap", () => recordingIn(folder).meta.captures.length > 1);
    });
    assert.equal(log.match(/cannot open the radio/g).length, 1);
    assert.ok(lostIn(recordingIn(folder).meta.captures[1]) > 0);
    assert.deepEqual(
      radio.calls().filter((call) => /^(open|gain|close)/.test(call)),
      ["open", "gain 30", "close", "open", "gain 30", "close"],
    );
  });

  test("goes on while another is absent, which joins it later", () => {
    const late = testRadio(OTHER_CQ_IQ, FAST);
    late.begin("unplugged");
    return withStation(
      configOf({ "28M": testRadio(CQ_IQ, FAST), "50M": late }),
      async (station) => {
        await station.logged(/on50M: cannot open the radio.*keeps trying/);
        assertNear((await station.spotOf(CALL)).freq_hz, 28e6 + TONE_HZ);
        late.end("unplugged");
        assertNear((await station.spotOf(OTHER_CALL)).freq_hz, 50e6 + TONE_HZ);
        assert.equal((await station.receiverWith(({ name }) => name === "on50M")).rate_hz, RATE_HZ);
      },
    );
  });

  test("can be waited for, and the wait ends on SIGTERM", () =>
    withStation([...tuned({ source: "soapy:driver=absent" }), "--wait-for-radio"], (station) =>
      station.logged(/keeps trying/),
    ));

  test("whose driver hangs is reported, and does not hold up the shutdown", async () => {
    const radio = testRadio(NOISE);
    radio.begin("hung");
    const log = await withStation(tuned(radio), (station) => station.logged(/does not answer/));
    assert.match(log, /is left open/);
  });

  test("sheds channels when it is given too little time, and says so", () => {
    const scene = ["--scene", "groups", "--stations", 60, "--rate", "48k", "--seconds", 20];
    const bytes = mustRun(BRASS, ["synth", "-", ...scene], { encoding: "buffer" });
    const band = Float32Array.from(new Int16Array(new Uint8Array(bytes).buffer), (n) => n / 32768);
    // From where every station is on the air.
    const busy = band.slice(2 * 5 * 48_000);
    const args = [...tuned(testRadio(busy, FAST)), "--rate", "48k", "--max-load", 0.1];
    return withStation(args, async (station) => {
      await station.logged(/overloaded.*at most \d+ decoded/);
      await station.receiverWith((radio) => radio.shed_channels > 0);
    });
  });
});
