# A ping in water meets a rigid pipe with a soft float beside it, in the plane. Run it with --report ping.html.
kind: transient
medium: { speed: 1500 }
bodies:
  - { shape: { type: circle, radius: 0.5 }, boundary: hard }
  - { shape: { type: ellipse, semiAxes: [0.2, 0.3] }, center: [0.6, 0.9], boundary: soft }
incident: { type: plane, direction: [1, 0], waveform: { type: ricker, frequency: 1.5 kHz, center: 1.2 ms } }
outputs:
  times: { from: 0, to: 4 ms, count: 201 }
  probes: [[-1.5, 0], [1.5, 0]]
  energy: true
  map:
    x: { from: -2, to: 2, count: 81 }
    y: { from: -1.5, to: 2, count: 71 }
    times: { from: 0.8 ms, to: 3 ms, count: 23 }
tolerance: 1e-2
