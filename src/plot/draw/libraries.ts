// Whatever is not bundled into the command line is loaded by import().
export const [Plot, { parseHTML }, d3, { encode: encodePng }] = await Promise.all([
  import("@observablehq/plot"),
  import("linkedom"),
  import("d3-array"),
  import("fast-png"),
]);
