# One radar pulse on a metal spheroid in a lossy coat gives its echo, and its cross sections across the band.
kind: transient
physics: electromagnetic
unit: cm
medium: { speed: 299792458 }
bodies:
  - { shape: { type: spheroid, a: 4, c: 6 }, index: 1.6, conductivity: 0.05 }
  - { shape: { type: spheroid, a: 3, c: 5 }, boundary: conductor }
incident:
  type: plane
  direction: [0, 0, 1]
  polarization: [1, 0, 0]
  waveform: { type: ricker, frequency: 1.5 GHz, center: 1.2 ns }
outputs:
  times: { from: 0, to: 3 ns, count: 151 }
  probes: [[0, 0, -20]]
  magnetic: true
  farField: [[0, 0, -1]]
  crossSections: { from: 0.3 GHz, to: 3 GHz, count: 55 }
tolerance: 1e-3
