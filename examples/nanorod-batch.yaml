# Real nanorods differ in length, which broadens the resonance of gold-nanorod.yaml.
kind: particle
shape: { type: spheroid, equalVolumeRadius: 21.6 }
material: gold
medium: { index: 1.33 }
wavelength: { from: 500, to: 900, count: 41 }
distribution:
  aspectRatio: { type: lognormal, median: 3, geometricDeviation: 1.1 }
tolerance: 1e-4
