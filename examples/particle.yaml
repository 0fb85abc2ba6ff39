# Light on one particle. `scatterwave check FILE` validates this file, and `scatterwave run FILE --plot out.svg` solves it.
kind: particle

# Of every length below, and of the result. A length may also bring its own, as in "0.6 um".
unit: nm

# a is the semi-axis across the particle's axis, and c the one along it.
# Or: { type: sphere, radius: 40 }, { type: cylinder, radius: 15, height: 90 }
shape: { type: spheroid, a: 15, c: 45 }

# Or: silver, silica, { index: 1.5+0.02i }, { permittivity: -10+1.2i }, { file: my-gold.csv }
# A positive imaginary part absorbs. `scatterwave material FILE` shows how a table is read.
material: gold

# What surrounds the particle. Leave it out for vacuum.
medium: { index: 1.33 }

# In vacuum: one number, a list, or equal steps. In its place you may give energy, in eV, or frequency, in GHz.
wavelength: { from: 400, to: 900, count: 251 }

# Cross sections come averaged over all orientations, and for each of these waves. Angles are in degrees, from the
# particle's axis. Both waves come from the side: the first has E along the axis, and the second across it.
incidence:
  - { theta: 90, polarization: theta }
  - { theta: 90, polarization: phi }

# More to compute. Remove the # from the lines that you want.
outputs:
  efficiency: true
  # scatteringMatrix: { angles: { from: 0, to: 180, count: 181 } }
  # surface: true
  # nearField: [[0, 0, 50]]
# The relative error that you accept. The result meets it, or says that it could not.
tolerance: 1e-8
