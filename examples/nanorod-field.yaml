# The field around a gold nanorod at its resonance, with E along the rod. Run it with --json for the fields.
kind: particle
shape: { type: spheroid, a: 15, c: 45 }
material: gold
medium: { index: 1.33 }
wavelength: 715
incidence: [{ theta: 90, polarization: theta }]
outputs:
  surface: true
  nearField: [[0, 0, 0], [0, 0, 46], [16, 0, 0]]
  map: { x: { from: -40, to: 40, count: 81 }, z: { from: -70, to: 70, count: 141 } }
tolerance: 1e-4
