# A silica sphere in a gold shell.
kind: particle
shape: { type: sphere, radius: 60 }
material: silica
coatings: [{ thickness: 12, material: gold }]
medium: { index: 1.33 }
wavelength: { from: 500, to: 1200, count: 141 }
outputs: { efficiency: true }
