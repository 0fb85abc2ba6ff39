import { spawnSync } from "node:child_process";

/** A Python that has h5py, if there is one. `.ci/run` installs it. */
export const h5py = ["/usr/bin/python3", "python3"].find(
  (python) => spawnSync(python, ["-c", "import h5py"]).status === 0,
);

/** The value of a Python `expression`, in which `f` is the open file. */
export function inH5py(file, expression) {
  const code = `import h5py, json, sys\nf = h5py.File(sys.argv[1])\nprint(json.dumps(${expression}))`;
  const { stdout, stderr } = spawnSync(h5py, ["-c", code, file], { encoding: "utf8" });
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}
