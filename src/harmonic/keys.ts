// What an editor says of each key of a harmonic problem, wherever it stands.

export const HARMONIC_KEYS: Record<string, string | undefined> = {
  kind: "harmonic: sound or radar on bodies, at one frequency or several.",
  unit: "Of every length. Default: m.",
  wavenumber: "2π over the wavelength: a number, a list or { from, to, count }.",
  frequency: "In frequencyUnit (default Hz), in place of wavenumber.",
  speed: "Of the waves, in m/s. Default for radar: that of light.",
  bodies: "One solid with a boundary, or spheres or circles about one centre.",
  center: "Where the shape's origin goes.",
  orientation: "Turns the shape by gamma about z, beta about y and alpha about z, in degrees.",
  boundary: "soft, hard, conductor, or { impedance: μ } for ∂u/∂n + iμu = 0.",
  index: "Of a penetrable body. A positive imaginary part absorbs.",
  incident: "Plane waves and sources, each with its own solution.",
  direction: "Of travel: a vector, or { theta, phi } in degrees.",
  polarization: "E, as a vector across the direction; or theta or phi.",
  farField: "Directions, as a list of vectors or as ranges { theta, phi }.",
  monostatic: "Directions from which a wave comes, and to which its echo returns.",
  nearField: "Points for the scattered field.",
  map: "The scattered field on a grid.",
  surface: "The total field, its normal derivative or the current on the body.",
  tolerance: "The relative error wanted in each output, or none to run once.",
  method: "Forces a method, and may fix its parameters.",
};
