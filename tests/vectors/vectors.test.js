// Every vector path must give what plain code gives. Other processors run under qemu-user.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { mustRun, temporaryFolder } from "../e2e/support/brass.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TRACE = process.env.VECTOR_TRACE;
const NOT_X86 = process.arch !== "x64" && "this machine has no x86 paths";

const folder = temporaryFolder();

function build(compiler, name, flags) {
  const sourcesIn = (part) =>
    readdirSync(`${ROOT}/${part}`)
      .filter((file) => file.endsWith(".c"))
      .map((file) => `${part}/${file}`);
  const sources = [
    "tests/vectors/trace.c",
    ...["finite", "peaks", "quantile"].map((file) => `channelizer/${file}.c`),
    ...["memory", "problem"].map((file) => `common/${file}.c`),
    ...sourcesIn("decoder"),
  ];
  const exact = ["-fno-math-errno", "-fno-trapping-math", "-ffp-contract=off"];
  const options = ["-std=c11", "-D_GNU_SOURCE", "-I.", ...exact, ...flags];
  mustRun(compiler, [...options, ...sources, "-lm", "-o", `${folder}/${name}`], { cwd: ROOT });
  return `${folder}/${name}`;
}

const plain = mustRun(build("cc", "plain", ["-O0", "-DBRASS_PLAIN_VECTORS"]), []);

test("the plain build decodes and finds peaks", () => {
  assert.ok(plain.match(/^P /gm).length >= 8);
  assert.ok(plain.match(/^peak /gm).length >= 10);
});

test("this machine's widest path", () => assert.equal(mustRun(TRACE, []), plain));

for (const [name, cpu] of [
  ["AVX2", "Haswell"],
  ["SSE2", "core2duo"],
]) {
  test(name, { skip: NOT_X86 }, () => {
    assert.equal(mustRun("qemu-x86_64", ["-cpu", cpu, TRACE], { cwd: folder }), plain);
  });
}

test("NEON", { skip: NOT_X86 }, () => {
  const program = build("aarch64-linux-gnu-gcc", "neon", ["-O3", "-static"]);
  const listing = mustRun("aarch64-linux-gnu-objdump", ["--disassemble=gain_track", program]);
  assert.match(listing, /fmul\s+v\d+\.4s/);
  assert.equal(mustRun("qemu-aarch64", [program]), plain);
});
