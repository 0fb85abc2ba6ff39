import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { InputError, solve } from "../../src/index.js";
import { expectClose } from "../particle/support.js";
import { circle, plane, scene } from "./support.js";

const bytesOf = (name) => readFileSync(new URL(`../geometry/meshes/${name}.msh`, import.meta.url));
const group = (name) => ({ type: "group", name });
const COATED = [
  { shape: group("coat"), index: 1.3 },
  { shape: group("core"), boundary: "soft" },
];
const run = (bytes, bodies, direction = [1, 2], rest = {}) =>
  solve(
    scene(
      0.5,
      bodies,
      [plane(direction)],
      { farField: [direction], nearField: [direction.map(() => 0.9)] },
      { tolerance: 1e-4, domain: { mesh: { file: "own", scale: 2 } }, ...rest },
    ),
    { files: new Map([["own", Buffer.from(bytes)]]) },
  );

describe("a mesh from Gmsh", () => {
  // The bound is how far its faces lie from the circles or spheres.
  it.each([
    ["ring-order2-msh41-bin", "circle", 3e-4],
    ["ring-order3-msh22", "circle", 1e-5],
    ["shell-order2-msh41", "sphere", 3e-2],
    ["shell-order3-msh22-bin", "sphere", 1e-2],
    ["shell-order4-msh41-bin", "sphere", 1e-3],
  ])("%s matches the series", async (name, type, bound) => {
    const direction = type === "circle" ? [1, 2] : [1, 2, 2];
    const round = COATED.map((body, i) => ({ ...body, shape: { type, radius: 2 - i } }));
    const [own, exact] = [
      await run(bytesOf(name), COATED, direction, { tolerance: bound / 5 }),
      await run("", round, direction, { domain: undefined, tolerance: 1e-9 }),
    ];
    expect([own.method.name, exact.method.name]).toEqual(["fem", "series"]);
    expectClose(own.solutions, exact.solutions, bound + own.error);
  });
});

describe("a square of eight cells about a hole", () => {
  const node = (i, j) => 1 + i + 4 * j;
  const square = (i, j) => [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)];
  /** `change` may alter the nodes of the cell with that number. */
  const mesh = (change = (nodes, _tag) => nodes, type = 3) => {
    const nodes = Array.from({ length: 16 }, (_, i) => `${i + 1} ${(i % 4) - 1.5} ${(i >> 2) - 1.5} 0`);
    const hole = square(1, 1).map((from, i, all) => `${i + 1} 1 2 5 1 ${from} ${all[(i + 1) % 4]}`);
    const cells = [0, 1, 2, 3, 5, 6, 7, 8].map(
      (i) => `${10 + i} ${type} 2 6 1 ${change(square(i % 3, Math.floor(i / 3)), 10 + i).join(" ")}`,
    );
    return [
      "$MeshFormat",
      "2.2 0 8",
      "$EndMeshFormat",
      "$Nodes",
      16,
      ...nodes,
      "$EndNodes",
      "$Elements",
      12,
      ...hole,
      ...cells,
      "$EndElements",
    ].join("\n");
  };
  const HOLE = [{ shape: group(5), boundary: "hard" }];

  it("scatters as a box, whichever way its cells run", async () => {
    const exact = await run("", [{ shape: { type: "box", size: [2, 2] }, boundary: "hard" }], [1, 2], {
      domain: undefined,
    });
    for (const text of [mesh(), mesh((nodes) => nodes.toReversed())]) {
      const own = await run(text, HOLE, [1, 2], { tolerance: 2e-2 });
      expectClose(own.solutions[0].farField, exact.solutions[0].farField, own.error);
    }
  });

  it.each([
    [mesh((nodes, tag) => (tag === 15 ? nodes.toReversed() : nodes)), HOLE, /element 15 inverted, near \[1, 0\]/],
    [mesh(([a, b, c, d], tag) => (tag === 12 ? [a, b, d, c] : [a, b, c, d])), HOLE, /element 12 inverted/],
    [mesh((nodes) => nodes.slice(0, 3), 2), HOLE, /quadrilaterals or hexahedra alone/],
    [mesh(undefined, 4), HOLE, /element 10 is of type 4/],
    [mesh(), [{ shape: group(6), index: 2 }], /open side of the element 11, .* faces inward/],
    [
      mesh(),
      [{ shape: group("hull"), boundary: "soft" }],
      /no physical group "hull" of lines on its boundary; use "5"/,
    ],
    [mesh(), [{ shape: circle(1), boundary: "soft" }], /domain.mesh does not follow it/],
    [mesh(), [{ ...HOLE[0], center: [1, 0] }], /remove its center/],
  ])("is refused, case %#", async (text, bodies, message) => {
    const error = await run(text, bodies).catch((reason) => reason);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});
