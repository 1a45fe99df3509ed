// Installs into temporary folders only.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { test } from "node:test";
import { BRASS, mustRun, parseEvents, run, temporaryFolder } from "../e2e/support/brass.js";
import { until } from "../e2e/support/server.js";
import { CALL, morseIq, wav } from "../e2e/support/signal.js";

const BUILD = dirname(resolve(BRASS));
const COMPLETION_LIBRARY = "/usr/share/bash-completion/bash_completion";

const read = (...path) => readFileSync(join(...path), "utf8");
const prefix = temporaryFolder();
const install = () => mustRun("cmake", ["--install", BUILD, "--prefix", prefix]);
install();
const program = join(prefix, "bin/brass");

const work = temporaryFolder();
writeFileSync(join(work, "cq.wav"), wav(morseIq()));

const commands = mustRun(program, ["--help"]).match(/(?<=^ {2})[a-z][a-z-]*/gm);
const optionsOf = (command) => mustRun(program, [command, "--help"]).match(/(?<=^ {2})--\S+/gm);

function assertSpots(installed) {
  const events = parseEvents(mustRun(installed, ["replay", "cq.wav", "--json"], { cwd: work }));
  assert.equal(events.find((event) => event.type === "spot").call, CALL);
}

test("the installed program spots a recording", () => assertSpots(program));

test("the unit's command serves the page with the installed settings", async (t) => {
  const unit = read(prefix, "lib/systemd/system/brass.service");
  const [command, ...args] = unit.match(/^ExecStart=(.*)/m)[1].split(" ");
  assert.equal(command, program);
  const state = temporaryFolder();
  // With no drivers, it cannot take a radio that is plugged in.
  const env = { STATE_DIRECTORY: state, SOAPY_SDR_ROOT: state, SOAPY_SDR_PLUGIN_PATH: "" };
  args.push("--source", "soapy:driver=absent", "--center", "7M");
  const ports = ["--http", "127.0.0.1:0", "--telnet", "127.0.0.1:0"];
  const child = spawn(command, [...args, ...ports], { cwd: state, env });
  t.after(() => child.kill("SIGKILL"));
  const closed = once(child, "close");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  const [, url] = await until("the server's URL", () => {
    assert.equal(child.exitCode, null, output);
    return output.match(/Brass is at (\S+)\n/);
  });
  assert.match(await (await fetch(url)).text(), /<title>Brass/);
  const status = await (await fetch(`${url}api/status`)).json();
  assert.deepEqual([status.call, status.receivers[0].state], ["N0CALL", "waiting"]);
  child.kill();
  assert.deepEqual(await closed, [0, null], output);
  assert.ok(existsSync(join(state, "spots.db")));
});

test("installing again, or uninstalling, keeps the user's settings", () => {
  const path = join(prefix, "etc/brass/brass.ini");
  assert.doesNotMatch(read(BUILD, "install_manifest.txt"), /etc\/brass/);
  assert.equal(read(path), read(prefix, "share/doc/brass/docs/brass.example.ini"));
  writeFileSync(path, "[station]\ncall = DL1ABC\n");
  install();
  assert.equal(read(path), "[station]\ncall = DL1ABC\n");
});

test("the manual page has every line of every command's help", () => {
  const input = mustRun("gzip", ["-dc", join(prefix, "share/man/man1/brass.1.gz")]);
  const { stdout, stderr } = run("groff", ["-man", "-ww", "-Tascii", "-P-cbou"], { input });
  assert.equal(stderr, "");
  const squeezed = (text) => text.replace(/\s/g, "");
  const sections = stdout.split(/^BRASS /m).map(squeezed);
  assert.ok(commands.includes("serve"));
  for (const command of commands) {
    const section = sections.find((each) => each.startsWith(command.toUpperCase()));
    for (const line of mustRun(program, [command, "--help"]).split("\n")) {
      assert.ok(section.includes(squeezed(line.replace(/^Usage:|:$/, ""))), line);
    }
  }
});

test("the links in the installed docs lead to installed files", () => {
  const top = join(prefix, "share/doc/brass");
  const pages = readdirSync(join(top, "docs")).filter((name) => name.endsWith(".md"));
  for (const page of ["README.md", ...pages.map((name) => `docs/${name}`)]) {
    for (const [, target] of read(top, page).matchAll(/\]\(([^)#:]+)[)#]/g)) {
      assert.ok(existsSync(join(top, dirname(page), target)), `${page} links to ${target}`);
    }
  }
});

function complete(line) {
  const script = `source ${COMPLETION_LIBRARY}
    source "$1/share/bash-completion/completions/brass"
    COMP_LINE=$2 COMP_POINT=\${#2} COMP_WORDS=("\${@:3}") COMP_CWORD=$(($# - 3))
    _brass "$1/bin/brass"
    echo "\${COMPREPLY[*]}"`;
  const args = ["-c", script, "-", prefix, line, ...line.replace("=", " = ").split(" ")];
  return mustRun("bash", args, { cwd: work }).match(/\S+/g) ?? [];
}

test("bash completes commands, options, choices and files", () => {
  assert.deepEqual(complete("brass "), [...commands, "--help", "--version"]);
  for (const command of commands) {
    assert.deepEqual(complete(`brass ${command} --`), optionsOf(command));
  }
  assert.deepEqual(complete("brass replay --validation p"), ["paranoid"]);
  assert.deepEqual(complete("brass replay --validation=p"), ["paranoid"]);
  assert.deepEqual(complete("brass replay --json c"), ["cq.wav"]);
  assert.deepEqual(complete("brass serve --config c"), ["cq.wav"]);
  assert.deepEqual(complete("brass serve --call "), []);
  assert.deepEqual(complete("brass nonsense --"), []);
});

const skip = !existsSync("/etc/debian_version") && "it needs Debian's package database";

test("the Debian package has its dependencies and files, and its program runs", { skip }, () => {
  const folder = temporaryFolder();
  mustRun("cpack", ["-G", "DEB", "-B", folder], { cwd: BUILD });
  const name = readdirSync(folder).find((each) => each.endsWith(".deb"));
  const root = join(folder, "root");
  mustRun("dpkg-deb", ["--raw-extract", join(folder, name), root]);

  const depends = read(root, "DEBIAN/control").match(/^Depends: .*/m)[0];
  for (const needed of ["libwebsockets-evlib-uv", "hamradio-files", "libsoapysdr", "libc6 (>="]) {
    assert.ok(depends.includes(needed), needed);
  }
  const config = read(root, "DEBIAN/conffiles").trim();
  assert.match(mustRun(join(root, "usr/bin/brass"), ["check-config", root + config]), /is fine/);
  const unit = read(root, "usr/lib/systemd/system/brass.service");
  assert.ok(unit.includes(`ExecStart=/usr/bin/brass serve --config ${config} `), unit);
  assert.ok(!existsSync(join(root, "var")), "dpkg must not own the state folder");
  assertSpots(join(root, "usr/bin/brass"));
});
