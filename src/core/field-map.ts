// The slice of a field map that a figure shows.

export const COORDINATES = ["x", "y", "z"] as const;

/** `field` has a real value, or Re and Im of each component, at each point, with z fastest. */
type FieldMap = Record<(typeof COORDINATES)[number], readonly number[]> & { field: ArrayLike<number> };

/** The coordinates that vary in the figure, and the place along each of the others. */
export function sliceOf(map: FieldMap): { free: number[]; places: number[] } {
  const grids = COORDINATES.map((key) => map[key]);
  const varying = [0, 1, 2].filter((k) => grids[k].some((value) => value !== grids[k][0]));
  // A volume is cut across the side with the fewest points; y if they tie, which keeps z in view.
  const across = [1, 0, 2].reduce((a, b) => (grids[b].length < grids[a].length ? b : a));
  const free = varying.length === 3 ? varying.filter((k) => k !== across) : varying.length > 0 ? varying : [0];
  const places = grids.map((grid, k) => {
    if (free.includes(k)) return 0;
    const [lowest, highest] = [Math.min, Math.max].map((pick) => grid.reduce((a, b) => pick(a, b)));
    const gap = (i: number): number => Math.abs(grid[i] - (lowest + highest) / 2);
    return grid.reduce((middle, _, i) => (gap(i) < gap(middle) ? i : middle), 0);
  });
  return { free, places };
}

/** `valueAt` gets the place of a point's first number in `field`, and how many it has. The first free coordinate is slowest. */
export function pickSlice(
  map: FieldMap,
  free: readonly number[],
  places: readonly number[],
  valueAt = (first: number, _width: number): number => map.field[first] ?? Number.NaN,
): Float64Array {
  const strides = [map.y.length * map.z.length, map.z.length, 1];
  const width = map.field.length / (map.x.length * strides[0]);
  const origin = places.reduce((sum, place, k) => sum + place * strides[k], 0);
  const [slow, fast = 1] = free.map((k) => map[COORDINATES[k]].length);
  const [slowStride, fastStride = 0] = free.map((k) => strides[k]);
  return new Float64Array(slow * fast).map((_, i) =>
    valueAt(width * (origin + Math.floor(i / fast) * slowStride + (i % fast) * fastStride), width),
  );
}

export function intensities(map: FieldMap, free: readonly number[], places: readonly number[]): Float64Array {
  return pickSlice(map, free, places, (first, width) => {
    let sum = 0;
    // JSON writes null for what is not finite.
    for (let part = first; part < first + width; part++) sum += (map.field[part] ?? Number.NaN) ** 2;
    return sum;
  });
}
