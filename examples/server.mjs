// A server that solves the problem in each POST. It answers with lines of JSON: progress, then a result or an error.
//
//   node examples/server.mjs 8080
//   curl -N localhost:8080 -d '{"kind": "particle", "shape": {"type": "spheroid", "a": 15, "c": 45},
//     "material": "gold", "wavelength": {"from": 400, "to": 900, "count": 20000}}'
import { once } from "node:events";
import { createServer } from "node:http";
import { setImmediate } from "node:timers/promises";
import { ScatterwaveError, solve, ToleranceError } from "scatterwave";

const LARGEST_BODY = 1e6;
const MOST_SOLVES = 8;
const LIMITS = {
  maxMemory: 500e6,
  // A problem may name files. With this it finds none, and cannot read the server's.
  files: new Map(),
};

async function readProblem(request) {
  const chunks = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= LARGEST_BODY) chunks.push(chunk);
  }
  if (size > LARGEST_BODY) throw new RangeError(`the problem is over ${LARGEST_BODY} bytes`);
  return JSON.parse(Buffer.concat(chunks).toString());
}

/** One line, but written a wavelength at a time: all of a long spectrum at once would hold up other clients. */
async function sendResult(response, { spectrum, ...header }, signal) {
  if (!spectrum) return response.end(`${JSON.stringify({ result: header })}\n`);
  response.write(`{"result":${JSON.stringify(header).slice(0, -1)},"spectrum":[`);
  for (const [i, point] of spectrum.entries()) {
    if (response.write((i > 0 ? "," : "") + JSON.stringify(point))) continue;
    await once(response, "drain", { signal });
    await setImmediate();
  }
  response.end("]}}\n");
}

async function answer(request, response) {
  const controller = new AbortController();
  const { signal } = controller;
  response.on("close", () => controller.abort());
  response.setHeader("content-type", "application/x-ndjson");
  const onProgress = (progress) => response.write(`${JSON.stringify({ progress })}\n`);
  try {
    const result = await solve(await readProblem(request), { ...LIMITS, signal, onProgress }).catch((error) => {
      if (error instanceof ToleranceError) return error.result; // it says `converged: false`
      throw error;
    });
    await sendResult(response, result, signal);
    console.log("solved");
  } catch (error) {
    if (signal.aborted) return console.log("cancelled: the client left");
    const code = error instanceof ScatterwaveError ? error.code : "INVALID_INPUT";
    if (!response.headersSent) response.statusCode = { INVALID_INPUT: 400, OUT_OF_MEMORY: 413 }[code] ?? 500;
    response.end(`${JSON.stringify({ error: { code, message: error.message } })}\n`);
  }
}

let running = 0;

const server = createServer(async (request, response) => {
  if (request.method !== "POST") return response.writeHead(405, { allow: "POST" }).end();
  if (running >= MOST_SOLVES) return response.writeHead(503, { "retry-after": 1 }).end();
  running++;
  await answer(request, response);
  running--;
});

server.listen(Number(process.argv[2] ?? process.env.PORT ?? 8080), "127.0.0.1", () => {
  console.log(`listening on http://127.0.0.1:${server.address().port}`);
});
