import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseOptions } from "../../src/core/options.js";
import { loadMesh } from "../../src/geometry/mesh/load.js";
import { InputError, solve } from "../../src/index.js";
import { circle, plane, scene, sphere } from "../harmonic/support.js";
import { expectClose, refused } from "../particle/support.js";

const folder = fileURLToPath(new URL("meshes/", import.meta.url));
const fixture = (name) => readFileSync(folder + name);
const given = (content) => ({ files: new Map([["body", Buffer.from(content)]]) });
const load = (content, rest = {}) =>
  loadMesh({ type: "mesh", file: "body", scale: 1, ...rest }, "file", parseOptions(given(content)));

const CORNERS = Array.from({ length: 8 }, (_, i) => [i & 1, (i >> 1) & 1, i >> 2]);
const SQUARES = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];
const TRIANGLES = SQUARES.flatMap(([a, b, c, d]) => [
  [a, b, c],
  [a, c, d],
]);
const moved = (by, points = CORNERS) => points.map((point) => point.map((x, i) => x + by[i]));

const obj = (faces, points = CORNERS) =>
  [
    ...points.map((point) => `v ${point.join(" ")}`),
    ...faces.map((face) => `f ${face.map((i) => `${i - points.length}//1`).join(" ")}`),
    "",
  ].join("\n");
const textStl = (noise = 0) =>
  `solid cube\n${TRIANGLES.map((face, j) => `facet normal 0 0 0\nouter loop\n${face.map((i) => `vertex ${CORNERS[i].map((x) => x + noise * Math.sin(j)).join(" ")}\n`).join("")}endloop\nendfacet\n`).join("")}endsolid\n`;
function binaryStl(count = 12) {
  const bytes = Buffer.alloc(84 + 50 * 12);
  bytes.write("solid cube\nfacet normal".padEnd(80));
  bytes.writeUInt32LE(count, 80);
  for (const [j, face] of TRIANGLES.entries())
    for (const [at, x] of face.flatMap((i) => CORNERS[i]).entries()) bytes.writeFloatLE(x, 96 + 50 * j + 4 * at);
  return bytes;
}

/** Of the bilinear quadrilaterals between each face's samples. */
function volumeOf(faces) {
  let total = 0;
  for (const { samples } of faces) {
    const n = Math.sqrt(samples.length);
    for (let at = 0; at < n * (n - 1); at++) {
      if (at % n === n - 1) continue;
      const ring = [at, at + n, at + n + 1, at + 1].map((i) => samples[i]);
      ring.forEach((a, i) => {
        const [b, c] = [ring[(i + 1) % 4], ring[(i + 2) % 4]];
        total +=
          [0, 1, 2].reduce(
            (sum, j) => sum + a[j] * (b[(j + 1) % 3] * c[(j + 2) % 3] - b[(j + 2) % 3] * c[(j + 1) % 3]),
            0,
          ) / 12;
      });
    }
  }
  return total;
}

describe("a cube faces outward, with all its edges sharp,", () => {
  it.each([
    ["from OBJ quadrilaterals", obj(SQUARES)],
    ["inside out", obj(TRIANGLES.map((face) => face.toReversed()))],
    ["with some faces turned", obj(TRIANGLES.map((face, i) => (i % 3 ? face : face.toReversed())))],
    ["with a face twice, and one collapsed", obj([...TRIANGLES, TRIANGLES[3], [0, 0, 1]])],
    ["far from the origin", obj(TRIANGLES, moved([1e9, -3e8, 7]))],
    ["from an STL whose corners differ a little", textStl(1e-7)],
    [
      "from an STL in capitals, UTF-16 and CRLF",
      Buffer.from(`\ufeff${textStl().toUpperCase().replaceAll("\n", "\r\n")}`, "utf16le"),
    ],
    ['from a binary STL that begins with "solid"', binaryStl()],
  ])("%s", async (_, content) => {
    const { shells } = await load(content, { scale: 2 });
    expect(shells.map((faces) => faces.map(({ sharp }) => sharp))).toEqual([Array(6).fill(15)]);
    expectClose(volumeOf(shells[0]), 8, 1e-6);
  });
});

describe("Gmsh's own files", () => {
  it.each(readdirSync(folder).filter((name) => name.startsWith("ball-")))("%s is a ball", async (name) => {
    const { shells, origin } = await load(fixture(name));
    const order = Number(/order(\d)/.exec(name)[1]);
    const radii = shells[0].flatMap(({ samples }) =>
      samples.map((point) => Math.hypot(...point.map((x, i) => x + origin[i]))),
    );
    expectClose(
      radii,
      radii.map(() => 1),
      order === 1 ? 0.3 : 0.06,
    );
    expectClose(volumeOf(shells[0]), (4 * Math.PI) / 3, order === 1 ? 0.3 : 0.08);
  });

  it.each([
    ["ball-order3-msh41-bin.msh", sphere(2), [1, 2, 2], 3e-3],
    ["disc-order4-msh22.msh", circle(2), [1, 2], 1e-4],
  ])("%s scatters nearly as its shape does", async (name, shape, direction, within) => {
    const far = async (own) =>
      (
        await solve(
          scene(
            1,
            { shape: own, boundary: "hard" },
            [plane(direction)],
            { farField: [direction] },
            { tolerance: within / 3 },
          ),
        )
      ).solutions;
    expectClose(await far({ type: "mesh", file: folder + name, scale: 2 }), await far(shape), within);
  });
});

describe("a mesh", () => {
  const twoCubes = (by) => obj(TRIANGLES) + obj(TRIANGLES, moved(by));
  const run = (bodies, content = "") =>
    solve(scene(1, bodies, [plane([1, 2, 2])], { farField: [[1, 0, 0]] }, { tolerance: 1e-2 }), given(content));
  const meshed = { shape: { type: "mesh", file: "body" }, boundary: "soft" };

  it("of two cubes scatters as two boxes do", async () => {
    const boxes = [0.5, 2.5].map((x) => ({
      shape: { type: "box", size: [1, 1, 1] },
      center: [x, 0.5, 0.5],
      boundary: "soft",
    }));
    const [own, other] = [await run(meshed, twoCubes([2, 0, 0])), await run(boxes)];
    expectClose(own.solutions, other.solutions, own.error + other.error);
  });

  const text = fixture("ball-order1-msh22.msh").toString();
  it.each([
    [obj(SQUARES.slice(1), moved([10, 0, 0])), /is open.* near \[10\.5, 0, 0\]/],
    [twoCubes([1, 1, 0]), /not a manifold.* near \[1, 1, 0\.5\]/],
    [twoCubes([0.5, 0.3, 0.2]), /intersects itself near/],
    [obj(TRIANGLES, CORNERS.with(7, [0.4, 0.3, -1])), /intersects itself near/],
    [binaryStl(4e9), /claims 4000000000 triangles.*room for 12/],
    [textStl().slice(0, -30), /cut short/],
    [textStl().replace("vertex 0 1 0", "vertex 0 x 0"), /line 5: "x" is not a number/],
    [`${obj(SQUARES)}f 1 2 99\n`, /line 15: a face has the vertex 99/],
    [text.replace(/\$Nodes\n\d+/, "$Nodes\n999999999999"), /fewer items than its header claims/],
    [text.slice(0, text.length / 2), /cut short/],
    [fixture("ball-order3-msh41-bin.msh").subarray(0, 9000), /byte \d+.*cut short/],
    [text.replace("2.2 0 8", "4 0 8"), /save it from Gmsh as version 2.2 or 4.1/],
    ["ply\nformat ascii 1.0\n", /not a Gmsh, STL or OBJ/],
  ])("is refused: %#", (content, message) => refused(run(meshed, content), "bodies[0].shape.file", message));

  it("with a cavity is refused", () =>
    refused(
      run(
        meshed,
        obj(TRIANGLES) +
          obj(
            TRIANGLES,
            CORNERS.map((point) => point.map((x) => 0.4 + 0.2 * x)),
          ),
      ),
      "bodies[0]",
      /lies inside another part of itself/,
    ));

  it("that is damaged ends in a mesh or a typed error", () => {
    const samples = [
      binaryStl(),
      Buffer.from(textStl()),
      Buffer.from(obj(SQUARES)),
      ...["ball-order1-msh22.msh", "ball-order1-msh41-bin-volume.msh", "ball-order2-msh22-bin.msh"].map(fixture),
    ];
    return fc.assert(
      fc.asyncProperty(fc.constantFrom(...samples), fc.nat(), fc.nat(255), async (sample, at, byte) => {
        const damaged = Buffer.from(sample).fill(byte, at % sample.length, (at % sample.length) + 1);
        await load(damaged).then(
          ({ shells }) => expect(shells.length).toBeGreaterThan(0),
          (error) => expect(error).toBeInstanceOf(InputError),
        );
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});
