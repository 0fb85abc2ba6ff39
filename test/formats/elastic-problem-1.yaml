kind: transient
physics: elastic
unit: mm
medium: { pSpeed: 6000, sSpeed: 3200, density: 2700 }
bodies: [{ shape: { type: sphere, radius: 1 }, material: { pSpeed: 5900, sSpeed: 3200, density: 7800 } }]
incident:
  type: plane
  direction: [0, 0, 1]
  waveform: { type: gaussian, center: 1.2 us, width: 0.4 us }
domain: { radius: 1.4, truncation: exact }
outputs:
  times: { from: 0.8 us, to: 1.6 us, count: 5 }
  probes: [[0, 0, 1.2], [3, 0, 1]]
  velocity: true
  stress: true
  farField: [[0, 1, -1]]
  modes: true
  map: { x: [-2, 2], z: [-1.5, 1.5], times: [1.4 us] }
tolerance: 1e-2
method: { name: elements }
