// The scripts' set-up, on a PATH that holds only chosen programs. Nothing can be installed from it.
import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { mustRun, run, temporaryFolder } from "../e2e/support/brass.js";

const SCRIPTS = fileURLToPath(new URL("../../scripts", import.meta.url));

function runWithOnly(programs, script) {
  const folder = temporaryFolder();
  for (const program of ["bash", "dirname", "nproc", "uname", ...programs]) {
    symlinkSync(mustRun("bash", ["-c", `type -P ${program}`]).trim(), join(folder, program));
  }
  return run(join(SCRIPTS, script), [], { env: { PATH: folder } });
}

const missingIn = (message) => message.match(/(?<=^ {2})[a-z]\S*/gm);

test("without apt, scripts/run lists only what is missing, and stops", () => {
  const { status, stdout, stderr } = runWithOnly(["cc", "make", "pkg-config"], "run");
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /^This system has no apt-get[^]*libwebsockets-evlib-uv[^\n]*\n$/);
  assert.deepEqual(missingIn(stderr), ["cmake"]);
});

test("without apt or a compiler, scripts/test lists the libraries and the test tools", () => {
  const { status, stderr } = runWithOnly([], "test");
  assert.equal(status, 1);
  for (const name of ["gcc", "libfftw3-dev", "libcmocka-dev", "nodejs", "clang-tidy"]) {
    assert.ok(missingIn(stderr).includes(name), stderr);
  }
});
