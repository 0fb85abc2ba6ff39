# A tilted ice cylinder under a cloud radar's circular wave. Edges converge slowly, so the tolerance is loose.
# Run it with --json for the matrices.
kind: particle
unit: mm
shape: { type: cylinder, radius: 0.3, height: 1.2 }
material: { microwave: ice, temperature: -10 }
frequency: 94
orientation: { alpha: 30, beta: 70 }
incidence: [{ theta: 0, polarization: left }]
outputs:
  amplitude: [{ incident: { theta: 0 }, scattered: { theta: 180 } }]
  phaseMatrix: [{ incident: { theta: 0 }, scattered: { theta: 180 } }]
tolerance: 1e-2
