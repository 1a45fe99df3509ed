// Other people's servers, started on loopback for one test.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createConnection, createServer } from "node:net";
import { join } from "node:path";
import { mustRun } from "./brass.js";
import { until } from "./server.js";

export async function freePort() {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address();
  await once(listener.close(), "close");
  return port;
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

/** A certificate for 127.0.0.1 that signs itself, and its key. */
export function makeCertificate(folder, name) {
  const [certificate, key] = [join(folder, `${name}.pem`), join(folder, `${name}.key`)];
  const options = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2".split(" ");
  const subject = ["-subj", `/CN=${name}`, "-addext", "subjectAltName=IP:127.0.0.1"];
  mustRun("openssl", [...options, ...subject, "-out", certificate, "-keyout", key]);
  return { certificate, key };
}
