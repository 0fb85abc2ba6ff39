# The monostatic radar cross section of a conducting ellipsoid, all round its equator. Run it with --plot rcs.svg.
kind: harmonic
physics: electromagnetic
frequency: 1 GHz
bodies: [{ shape: { type: ellipsoid, semiAxes: [0.6, 0.3, 0.2] }, boundary: conductor }]
outputs:
  monostatic: { theta: 90, phi: { from: 0, to: 360, count: 361 } }
