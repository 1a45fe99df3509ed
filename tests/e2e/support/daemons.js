// Other people's servers, started on loopback for one test.
import { spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createConnection, createServer } from "node:net";
import { userInfo } from "node:os";
import { join } from "node:path";
import { mustRun } from "./brass.js";
import { until } from "./server.js";

// Below those that the kernel hands out, so that nothing takes one while its daemon is down.
const PORTS = { first: 20000, count: 10000 };

const listens = (socket) =>
  once(socket, "listening").then(
    () => true,
    () => false,
  );

/** A TCP port of this process's own. Holding the UDP port of that number tells other tests so. */
export function freePort() {
  return until("a free port", async () => {
    const port = PORTS.first + randomInt(PORTS.count);
    const claim = createSocket("udp4").unref();
    if (!(await listens(claim.bind(port, "127.0.0.1")))) return false;
    const probe = createServer().listen(port, "127.0.0.1");
    return (await listens(probe)) && (await once(probe.close(), "close")) && port;
  });
}

/** Resolves once the port answers. Gives a function that stops it, which also runs after test `t`. */
export async function startDaemon(t, program, args, port) {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn(program, args, { env, stdio: "ignore" });
  const closed = once(child, "close");
  const stop = () => (child.kill("SIGKILL"), closed);
  t.after(stop);
  await until(`${program} to listen`, () => {
    const socket = createConnection(port, "127.0.0.1");
    return once(socket, "connect").then(
      () => socket.destroy(),
      () => false,
    );
  });
  return stop;
}

/** The address of an MQTT broker with these settings, and a function that starts it. */
export async function prepareBroker(t, folder, settings = ["allow_anonymous true"]) {
  const port = await freePort();
  const config = join(folder, `${port}.conf`);
  const user = `user ${userInfo().username}`;
  writeFileSync(config, [user, `listener ${port} 127.0.0.1`, ...settings, ""].join("\n"));
  return { port, start: () => startDaemon(t, "mosquitto", ["-c", config], port) };
}

/** A certificate for 127.0.0.1 that signs itself, and its key. */
export function makeCertificate(folder, name) {
  const [certificate, key] = [join(folder, `${name}.pem`), join(folder, `${name}.key`)];
  const options = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2".split(" ");
  const subject = ["-subj", `/CN=${name}`, "-addext", "subjectAltName=IP:127.0.0.1"];
  mustRun("openssl", [...options, ...subject, "-out", certificate, "-keyout", key]);
  return { certificate, key };
}
