import { execFileSync } from "node:child_process";
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readText } from "../../src/io/text.js";
import { folder, refusal, write } from "../materials/support.js";

const TEXT = "# 0.4–0.9 µm\nn: 1.5\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", TEXT],
  ["marked UTF-8", `\ufeff${TEXT}`],
  ["marked UTF-16LE", utf16(`\ufeff${TEXT}`)],
  ["marked UTF-16BE", utf16(`\ufeff${TEXT}`).swap16()],
  ["unmarked UTF-16LE", utf16(TEXT)],
  ["unmarked UTF-16BE", utf16(TEXT).swap16()],
  ["Windows-1252", Buffer.from(TEXT.replace("–", "\x96"), "latin1")],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["CR", TEXT.replaceAll("\n", "\r")],
  ["a closing Ctrl-Z", `${TEXT}\x1a`],
])("reads %s", async (_, content) => {
  expect(await readText(write(content), "key")).toBe(TEXT);
});

test.each([
  ["nothing", "", /is empty/],
  ["blank lines", "\ufeff \r\n", /is empty/],
  ["a zip archive", "PK\x03\x04\x14\0\0\0", /is binary/],
  ["zero bytes", Buffer.alloc(64), /is binary/],
])("refuses a file of %s", async (_, content, message) => {
  expect(await refusal(() => readText(write(content), "key"))).toMatch(message);
});

test("decodes a long file across its pieces", async () => {
  // Seven bytes a line, so that pieces end inside a character and inside a line end.
  const long = "µ–\r\n".repeat(300_000);
  expect((await readText(write(long), "key")) === long.replaceAll("\r", "")).toBe(true);
  const lateAccent = `${"a".repeat(600_000)}\né`;
  expect((await readText(write(Buffer.from(lateAccent, "latin1")), "key")) === lateAccent).toBe(true);
});

test("takes a last byte that would start a UTF-8 character as Windows-1252", async () => {
  expect(await readText(write(Buffer.from("caf\xe9", "latin1")), "key")).toBe("café");
});

test("names the key, the file and the cause", async () => {
  expect(await refusal(() => readText("nowhere.yml", "a.file"))).toMatch(/^a\.file: .*"nowhere.yml" does not exist/);
  expect(await refusal(() => readText(folder, "key"))).toMatch(/is a folder/);
  expect(await refusal(() => readText("a\0b", "key"))).toMatch(/cannot be read/);
});

test("refuses a file over the size limit", async () => {
  const file = write("", "huge.yml");
  truncateSync(file, 129 * 2 ** 20);
  expect(await refusal(() => readText(file, "key"))).toMatch(/129 MiB, over the limit of 128 MiB/);
});

test("does not wait on a pipe", async () => {
  const pipe = join(folder, "pipe");
  execFileSync("mkfifo", [pipe]);
  expect(await refusal(() => readText(pipe, "key"))).toMatch(/regular file/);
});
