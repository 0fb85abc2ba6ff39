# The composite medium of Hyde and Bruno (2005): a cube with two hollows, two layered balls, and six smooth bumps, whose
# places are our own choice. Run it with --plot slice.png --figure map.
kind: harmonic
wavenumber: 4
bodies:
  - { shape: { type: box, size: [4, 4, 4] }, permittivity: 2 }
  - { shape: { type: sphere, radius: 1 }, center: [0, -1, 0], permittivity: 1 }
  - { shape: { type: sphere, radius: 1 }, center: [0, 1, 0], permittivity: 1 }
  - { shape: { type: sphere, radius: 1 }, center: [0, -3, 0], permittivity: 2 }
  - { shape: { type: sphere, radius: 1 }, center: [0, 3, 0], permittivity: 2 }
  - { shape: { type: sphere, radius: 0.5 }, center: [0, -3, 0], permittivity: 2.25 }
  - { shape: { type: sphere, radius: 0.5 }, center: [0, 3, 0], permittivity: 2.25 }
  - { shape: { type: bump, radius: 0.5 }, center: [0, -1.5, 1.5], permittivity: 1.5 }
  - { shape: { type: bump, radius: 0.5 }, center: [0, 0, 1.5], permittivity: 1.5 }
  - { shape: { type: bump, radius: 0.5 }, center: [0, 1.5, 1.5], permittivity: 1.5 }
  - { shape: { type: bump, radius: 0.5 }, center: [0, -1.5, -1.5], permittivity: 2.5 }
  - { shape: { type: bump, radius: 0.5 }, center: [0, 0, -1.5], permittivity: 2.5 }
  - { shape: { type: bump, radius: 0.5 }, center: [0, 1.5, -1.5], permittivity: 2.5 }
incident: [{ type: plane, direction: [1, 0, 0] }]
outputs:
  crossSections: true
  map: { x: { from: -4, to: 6, count: 161 }, y: { from: -5, to: 5, count: 161 } }
tolerance: 0.02
