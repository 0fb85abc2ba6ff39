// node use.mjs [all]: uses the package from a project that has installed it. "all" expects every instruction level.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { solve } from "scatterwave";
import { sphericalJ } from "scatterwave/special";

const require = createRequire(import.meta.url);
const cli = (args, env) =>
  execFileSync("node_modules/.bin/scatterwave", args.split(" "), { encoding: "utf8", env: { ...process.env, ...env } });

const rod = {
  kind: "particle",
  shape: { type: "spheroid", a: 15, c: 45 },
  material: "gold",
  medium: { index: 1.33 },
  wavelength: { from: 400, to: 900, count: 501 },
  tolerance: 1e-10,
};
writeFileSync("rod.json", JSON.stringify(rod));

assert.ok(Math.abs(sphericalJ(0, 2) - Math.sin(2) / 2) < 1e-15);

const result = await solve(rod);
const peak = result.spectrum.reduce((a, b) => (b.average.extinction > a.average.extinction ? b : a));
assert.deepEqual([result.converged, peak.wavelength], [true, 715]);

const script = 'require("scatterwave").solve(require("./rod.json")).then((r) => console.log(JSON.stringify(r)))';
assert.deepEqual(JSON.parse(execFileSync(process.execPath, ["--input-type=commonjs", "-e", script])), result);
assert.deepEqual(JSON.parse(cli("run rod.json --json")), result);

writeFileSync("n.yml", "DATA:\n  - type: tabulated nk\n    data: |\n      0.3 1.5 0\n      1 1.5 0\n");
assert.equal((await solve({ ...rod, material: { file: "n.yml" } })).spectrum[0].index.re, 1.5);

cli("init first.yaml");
cli("run first.yaml --out first.csv --plot first.png");
writeFileSync("one.json", JSON.stringify({ ...rod, wavelength: 715 }));
cli("run one.json --out one.tmat.h5");
for (const file of ["first.csv", "first.png", "one.tmat.h5"]) assert.ok(readFileSync(file).length > 100, file);

assert.ok(!existsSync("node_modules/bullmq") && !existsSync("node_modules/ioredis"));
writeFileSync("sweep.json", JSON.stringify({ ...rod, wavelength: 715, sweep: { "shape.c": [30, 40, 45] } }));
cli("sweep sweep.json --out swept");
assert.equal(readFileSync("swept/results.jsonl", "utf8").trim().split("\n").length, 3);

// Bytecode that V8 rejects, as it does under other flags, must cost only time.
const launcher = ["--no-lazy", "node_modules/.bin/scatterwave", "run", "rod.json", "--json"];
assert.deepEqual(JSON.parse(spawnSync(process.execPath, launcher).stdout), result);

const levels = [];
if (process.argv[2] === "all") {
  const folder = `./node_modules/scatterwave/prebuilds/${process.platform}-${process.arch}`;
  const cpu = { baseline: true, ...require(`${folder}/cpu.node`) };
  const built = process.arch === "x64" ? Object.keys(cpu) : ["baseline"];
  for (const level of built) assert.ok(existsSync(`${folder}/${level}.node`), `${level} is not in the package`);
  levels.push(...built.filter((level) => cpu[level]));
}
// The second needs extended precision.
const large = { ...rod, shape: { type: "spheroid", a: 400, c: 1600 }, material: { index: "2+0.03i" }, wavelength: 500 };
writeFileSync("large.json", JSON.stringify(large));
for (const [file, { spectrum }] of [
  ["rod.json", result],
  ["large.json", await solve(large)],
]) {
  for (const level of levels) {
    const env = { SCATTERWAVE_ISA: level };
    assert.match(cli("--version", env), new RegExp(`binary: ${level},`));
    JSON.parse(cli(`run ${file} --json`, env)).spectrum.forEach(({ average }, i) => {
      for (const key of ["extinction", "scattering"]) {
        assert.ok(Math.abs(average[key] / spectrum[i].average[key] - 1) < 2 * rod.tolerance, `${level}: ${file}`);
      }
    });
  }
}
console.log(`The installed package works${levels.length > 0 ? `, and ${levels.join(", ")} agree` : ""}.`);
