// SVG to PNG, with a font of our own, since a server may have none.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { crc32 } from "node:zlib";

const DOTS_PER_INCH = 300;
/** The signature and the IHDR chunk. */
const HEADER_LENGTH = 33;

const packaged = (name: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(name));

const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
await initWasm(packaged("@resvg/resvg-wasm/index_bg.wasm"));
const fontBuffers = ["400Regular", "700Bold"].map((weight) =>
  packaged(`@expo-google-fonts/arimo/${weight}/Arimo_${weight}.ttf`),
);

/** The pHYs chunk, by which a page layout knows the size in print. resvg writes none. */
function resolutionChunk(): Buffer {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9, 0);
  chunk.write("pHYs", 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(DOTS_PER_INCH / 0.0254), at);
  chunk[16] = 1; // per metre
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return chunk;
}

export function rasterize(svg: string): Uint8Array {
  const renderer = new Resvg(svg, {
    fitTo: { mode: "zoom", value: DOTS_PER_INCH / 96 },
    background: "#fff",
    font: { fontBuffers, defaultFontFamily: "Arimo" },
  });
  const image = renderer.render();
  const png = image.asPng();
  image.free();
  renderer.free();
  return Buffer.concat([png.subarray(0, HEADER_LENGTH), resolutionChunk(), png.subarray(HEADER_LENGTH)]);
}
