# Sound on a hard kite beside a soft square, in two dimensions. Run it with --plot field.png.
kind: harmonic
wavenumber: 8
bodies:
  - { shape: { type: kite }, boundary: hard }
  - { shape: { type: box, size: [1, 1] }, center: [2, 1], orientation: { alpha: 30 }, boundary: soft }
incident: [{ type: plane, direction: [1, 1] }]
outputs:
  farField: { phi: { from: 0, to: 360, count: 361 } }
  map: { x: { from: -3, to: 4, count: 141 }, y: { from: -2.5, to: 3, count: 111 } }
tolerance: 1e-3
