# Randomly oriented dust with a log-normal size distribution: what a lidar sees, and what radiative transfer needs.
# Run it with --json for the scattering matrix and its expansion.
kind: particle
unit: um
shape: { type: spheroid, aspectRatio: 0.6 }
material: { index: 1.53+0.008i }
wavelength: [0.532, 1.064]
distribution:
  size: { type: lognormal, median: 0.2, geometricDeviation: 1.5, to: 1 }
outputs:
  scatteringMatrix: { angles: { from: 0, to: 180, count: 37 }, expansion: true }
  lidar: true
  efficiency: true
tolerance: 1e-4
