// count-tests.mjs REPORT [FAILED_STEP...]: prints the closing line of .ci/run from vitest's JSON report.
// A step that failed, or a test file that did not load, counts as one failure, so the line never hides one.
import { existsSync, readFileSync } from "node:fs";

const [report, ...failedSteps] = process.argv.slice(2);
/** @type {{ status: string, assertionResults: { status: string }[] }[]} */
const files = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")).testResults : [];

const tests = files.flatMap((file) => file.assertionResults);
const passed = tests.filter(({ status }) => status === "passed").length;
const failedTests = tests.filter(({ status }) => status === "failed").length;
const skipped = tests.length - passed - failedTests;
const brokenFiles = files.filter(
  (file) => file.status === "failed" && file.assertionResults.every(({ status }) => status !== "failed"),
).length;
const inTests = Math.max(failedTests + brokenFiles, failedSteps.includes("test") || passed === 0 ? 1 : 0);
const failed = inTests + failedSteps.filter((step) => step !== "test").length;

if (failedSteps.length > 0) console.log(`Failed steps: ${failedSteps.join(", ")}`);
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
process.exitCode = failed > 0 ? 1 : 0;
