# A dyed bead in water, with its permittivity from a spreadsheet: photon energies, semicolons and decimal commas.
# To see how the table is understood: scatterwave material examples/dye.csv
kind: particle
shape: { type: sphere, radius: 100 }
material: { file: dye.csv }
medium: { index: 1.33 }
wavelength: { from: 420, to: 800, count: 191 }
