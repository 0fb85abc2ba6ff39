# A hard circle in a lossy coat, in two dimensions, over a band of wavenumbers. The series solves it.
kind: harmonic
wavenumber: { from: 0.1, to: 10, count: 100 }
bodies:
  - { shape: { type: circle, radius: 1.3 }, index: 1.5+0.1i }
  - { shape: { type: circle, radius: 1 }, boundary: hard }
incident: [{ type: plane, direction: [1, 0] }]
outputs: { crossSections: true, farField: [[-1, 0]] }
tolerance: 1e-10
