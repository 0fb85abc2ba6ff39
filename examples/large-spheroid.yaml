# A spheroid of size parameter 50, past what double precision can do. The summary shows the precision that it took.
kind: particle
unit: um
shape: { type: spheroid, a: 1, c: 4 }
material: { index: 1.5+0.02i }
wavelength: 0.5
incidence: [{ theta: 90, polarization: theta }]
tolerance: 1e-10
