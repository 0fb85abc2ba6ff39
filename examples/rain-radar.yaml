# Heavy rain at S, C and X band. Run it with --out rain.csv for a row for each band.
kind: particle
unit: mm
shape: { type: raindrop, model: thurai }
material: { microwave: water, temperature: 10 }
frequency: [2.8, 5.6, 9.4] # GHz
distribution:
  size: { type: normalized-gamma, intercept: 8000, median: 2, mu: 3, to: 8, of: equalVolumeDiameter }
  orientation: { type: gaussian, deviation: 7 }
outputs:
  radar: { elevation: 0 }
tolerance: 1e-6
