# How a gold nanorod's resonance moves with its length, in air and in water: 15,402 points.
#   scatterwave sweep examples/nanorod-sweep.yaml --out rods --export rods/table.csv --plot rods/map.png --at medium.index=1.33
kind: particle
shape: { type: spheroid, a: 15, c: 45 }
material: gold
medium: { index: 1.33 }
wavelength: 700
sweep:
  medium.index: [1, 1.33]
  shape.c: { from: 15, to: 65, count: 51 }
  wavelength: { from: 400, to: 1000, count: 151 }
