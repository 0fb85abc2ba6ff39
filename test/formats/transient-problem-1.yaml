kind: transient
unit: cm
medium: { speed: 343 }
bodies: [{ shape: { type: sphere, radius: 10 }, boundary: { impedance: 0.5 } }]
incident: { type: plane, direction: [0, 0, 1], waveform: { type: gaussian, center: 1.8 ms, width: 0.5 ms } }
domain: { radius: 14, truncation: exact }
outputs:
  times: { from: 0, to: 3 ms, count: 7 }
  probes: [[0, 0, 12], [30, 0, 0]]
  farField: [[0, 0, -1]]
  energy: true
  modes: true
  map: { x: [-20, 20], z: [-15, 15], times: [2 ms] }
tolerance: 1e-2
method: { name: elements }
