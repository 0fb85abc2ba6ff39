// Only type-checked, against the installed package.
import scatterwave = require("scatterwave");

export async function extinction(radius: number): Promise<number> {
  const shape = { type: "sphere", radius } as const;
  const { spectrum } = await scatterwave.solve({ kind: "particle", shape, material: "gold", wavelength: 500 });
  // @ts-expect-error There is no such key.
  spectrum[0].average.reflection;
  return spectrum[0].average.extinction;
}
