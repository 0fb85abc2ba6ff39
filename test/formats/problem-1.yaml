kind: particle
shape: { type: spheroid, a: "0.015 um", c: 45 }
material: { index: 1.5+0.1j }
medium: { index: 1.33 }
energy: [1.5, 2]
incidence: [{ theta: 60, polarization: left }]
tolerance: 1e-6
