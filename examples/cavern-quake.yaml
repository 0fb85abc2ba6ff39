# A small earthquake below a cavern in granite. Run it with --report quake.html.
kind: transient
physics: elastic
medium: { pSpeed: 5500, sSpeed: 3000, density: 2700 }
bodies:
  - { shape: { type: spheroid, a: 30, c: 20 }, boundary: free }
incident:
  type: moment-tensor
  position: [0, 0, -150]
  moment: [[0, 0, 1e10], [0, 0, 0], [1e10, 0, 0]]
  waveform: { type: ricker, frequency: 40 Hz, center: 30 ms }
outputs:
  times: { from: 0, to: 160 ms, count: 161 }
  probes: [[0, 0, 20], [30, 0, 0]]
  total: true
  velocity: true
  stress: true
  map:
    x: { from: -70, to: 70, count: 57 }
    z: { from: -70, to: 70, count: 57 }
    times: { from: 60 ms, to: 110 ms, count: 11 }
tolerance: 1e-3
