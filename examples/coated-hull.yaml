# A long hard hull in a lossy coat, with a vibrating pipe and a light bubble beside it, by finite elements.
kind: harmonic
wavenumber: 14
bodies:
  - { shape: { type: ellipse, semiAxes: [2, 0.45] }, index: 1.2+0.08i, density: 1.5 }
  - { shape: { type: box, size: [2.6, 0.4] }, boundary: hard }
  - { shape: { type: circle, radius: 0.12 }, center: [0.6, 0.7], boundary: hard }
  - { shape: { type: circle, radius: 0.25 }, center: [-1.2, 0.5], index: 1.6, density: 0.3 }
incident:
  - { type: plane, direction: [1, -1] }
  - { type: vibration, body: 2, amplitude: 20 }
outputs:
  farField: { phi: { from: 0, to: 360, count: 361 } }
  map: { x: { from: -3, to: 3, count: 241 }, y: { from: -1.5, to: 1.5, count: 121 } }
tolerance: 1e-3
