// Unpacks Debian's packages into a folder. It needs no root and installs nothing.
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, run } from "./run.mjs";

/**
 * Gives the folder that holds a package's files. The version and the SHA-256 pin it; otherwise apt's signatures do.
 * @typedef {(name: string, pin?: { version: string, sha256: string }) => Promise<string>} Unpack
 */

/**
 * The folders are removed once `use` has ended.
 * @param {(unpack: Unpack) => Promise<void>} use
 */
export async function withDebianPackages(use) {
  const scratch = mkdtempSync(join(tmpdir(), "scatterwave-debian-"));
  const options = ["-qq", "-o", `Dir::State::Lists=${join(scratch, "lists")}`, "-o", `Dir::Cache=${scratch}`];
  /** @param {string[]} args */
  const apt = (args) => run("apt-get", [...options, ...args], { cwd: scratch, hide: /^(?!E:)/, timeout: 120_000 });
  try {
    mkdirSync(join(scratch, "lists", "partial"), { recursive: true });
    // One unreachable source fails the update, though the others may have the packages.
    await apt(["update"]).catch((error) => console.error(messageOf(error)));
    await use(async (name, pin) => {
      await apt(["download", pin ? `${name}=${pin.version}` : name]);
      const archive = join(scratch, readdirSync(scratch).find((file) => file.startsWith(`${name}_`)) ?? name);
      const found = createHash("sha256").update(readFileSync(archive)).digest("hex");
      if (pin && found !== pin.sha256) throw new Error(`its SHA-256 is ${found}, not ${pin.sha256}`);
      await run("dpkg", ["-x", archive, join(scratch, name)]);
      return join(scratch, name);
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
