// Skims the test radio through SoapySDRServer, and prints the spot. The server announces itself on
// every network that it finds, so this runs only in a namespace that has nothing but loopback.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { networkInterfaces } from "node:os";
import { until } from "./server.js";
import { CALL, RATE_HZ, morseIq } from "./signal.js";
import { RADIO_ENV, newFolder, testRadio, withStation } from "./station.js";

// Every port is free in a new namespace.
const ADDRESS = "tcp://127.0.0.1:55132";

assert.deepEqual(Object.keys(networkInterfaces()), ["lo"]);

const daemons = [];

async function start(program, args, env, readyText) {
  const child = spawn(program, args, { env });
  daemons.unshift({ child, closed: once(child, "close") });
  let output = "";
  child.stdout.on("data", (data) => (output += data));
  child.stderr.on("data", (data) => (output += data));
  await until(program, () => {
    assert.equal(child.exitCode, null, output);
    return output.includes(readyText);
  });
}

try {
  // The server needs a D-Bus. Through the host's, Avahi would announce it from any namespace.
  const bus = `unix:path=${newFolder()}/bus`;
  const env = { ...RADIO_ENV, DBUS_SYSTEM_BUS_ADDRESS: bus };
  await start("dbus-daemon", ["--session", `--address=${bus}`, "--print-address"], env, "guid=");
  await start("SoapySDRServer", [`--bind=${ADDRESS}`], env, "Ctrl+C");

  const radio = testRadio(morseIq(undefined, { tailS: 4 }), { speed: 10 });
  const far = radio.source.replace("soapy:", "").replace(/(^|,)/g, "$1remote:");
  const args = ["--source", `soapy:driver=remote,remote=${ADDRESS},${far}`, "--gain", "LNA=7"];
  // The client needs the installed remote driver.
  const clientEnv = { ...env };
  delete clientEnv.SOAPY_SDR_ROOT;
  await withStation(
    [...args, "--center", "28020040", "--rate", RATE_HZ, "--stream-args", "remote:prot=tcp"],
    async (station) => {
      console.log(JSON.stringify({ spot: await station.spotOf(CALL), calls: radio.calls() }));
    },
    { env: clientEnv },
  );
} finally {
  for (const { child, closed } of daemons) {
    child.kill("SIGKILL");
    await closed;
  }
}
