kind: transient
physics: electromagnetic
unit: cm
medium: { speed: 3e8 }
bodies: [{ shape: { type: sphere, radius: 3 }, index: 1.5, conductivity: 0.1 }]
incident:
  type: plane
  direction: [0, 0, 1]
  polarization: [1, 0, 0]
  waveform: { type: gaussian, center: 0.8 ns, width: 0.2 ns }
outputs:
  times: { from: 0.6 ns, to: 1.2 ns, count: 4 }
  probes: [[1, 1, 1], [10, 0, 5]]
  magnetic: true
  energy: true
  crossSections: [1 GHz, 2 GHz]
tolerance: 1e-2
