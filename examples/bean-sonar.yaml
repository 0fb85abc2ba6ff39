# Sound on a hard bean, 0.4 m long, in water. Run it with --plot bean.png, or --out bean.vtk for the surface's pressure.
kind: harmonic
frequency: 12 kHz
medium: { speed: 1500 }
bodies: [{ shape: { type: bean, radius: 20 cm }, boundary: hard }]
incident: [{ type: plane, direction: [0, 1, 0] }]
outputs:
  farField: { theta: { from: 0, to: 360, count: 361 }, phi: 90 }
  targetStrength: true
  crossSections: true
  surface: { count: 32 }
  map: { y: { from: -0.4, to: 0.6, count: 81 }, z: { from: -0.4, to: 0.4, count: 65 } }
tolerance: 1e-3
