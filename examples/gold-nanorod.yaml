# The spectrum of a gold nanorod in water, 30 nm thick and 90 nm long, averaged over orientations.
kind: particle
unit: nm
shape: { type: spheroid, a: 15, c: 45 }
material: gold # for measured constants, write instead: material: { file: Au-Johnson.yml }
medium: { index: 1.33 }
wavelength: { from: 400, to: 900, count: 501 }
tolerance: 1e-10
