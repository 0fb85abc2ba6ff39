kind: harmonic
unit: cm
frequency: [2 kHz, 3 kHz]
medium: { speed: 1500 }
bodies:
  - shape: { type: random, radius: 10, deviation: 0.1, highestDegree: 3, seed: 1 }
    orientation: { alpha: 10, beta: 20, gamma: 30 }
    boundary: { impedance: 0.1+0.02i }
incident: [{ type: plane, direction: { theta: 60, phi: 20 } }]
outputs:
  farField: { theta: [0, 90, 180], phi: 0 }
  monostatic: [[1, 1, 0]]
  targetStrength: true
  crossSections: true
  nearField: [[0, 0, 20]]
  map: { x: [15, 20], y: [-5, 5] }
  surface: { count: 2 }
tolerance: 1e-4
