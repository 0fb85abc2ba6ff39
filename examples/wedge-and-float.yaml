# The echo of a hard wedge, from a mesh, and a soft ball beside it, all round them in water. Run it with --plot echo.svg.
kind: harmonic
frequency: 3 kHz
medium: { speed: 1500 }
bodies:
  - { shape: { type: mesh, file: wedge.obj, scale: 10 cm }, boundary: hard }
  - { shape: { type: sphere, radius: 5 cm }, center: [0.1, -0.1, 0.05], boundary: soft }
outputs:
  monostatic: { theta: 90, phi: { from: 0, to: 360, count: 73 } }
tolerance: 0.05 # 0.4 dB at the peak
