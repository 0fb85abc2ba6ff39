"""A dipole's pulse on a dielectric sphere in Meep. meep.mjs gives the problem as JSON, and reads JSON from the last line."""
import json
import math
import sys
import time

import meep as mp

task = json.loads(sys.argv[1])
mp.verbosity(0)
half, layer, turns = task["half"], task["layer"], task["turns"]
edge = half + layer


def dipole(t):
    s = t - task["center"]
    return math.exp(-((s / task["width"]) ** 2)) * math.cos(2 * math.pi * task["frequency"] * s)


def traces(geometry):
    source = mp.Source(mp.CustomSource(dipole, is_integrated=True), mp.Ez, center=mp.Vector3(*task["position"]))
    if turns:
        own = dict(cell_size=mp.Vector3(edge, 0, 2 * edge), dimensions=mp.CYLINDRICAL, m=0)
    else:
        own = dict(cell_size=mp.Vector3(1, 1, 1) * 2 * edge, symmetries=[mp.Mirror(mp.X), mp.Mirror(mp.Y)])
    start = time.perf_counter()
    layers = [mp.PML(layer)]
    run = mp.Simulation(resolution=task["resolution"], boundary_layers=layers, geometry=geometry, sources=[source], **own)
    run.init_sim()
    fields = []
    for t in task["times"]:
        while run.fields.time() < t - run.fields.dt / 2:
            run.fields.step()
        parts = [mp.Er if turns else mp.Ex, mp.Ez]
        fields.append([[run.get_field_point(c, mp.Vector3(*x)).real for c in parts] for x in task["probes"]])
    return list(zip(*fields)), time.perf_counter() - start


total, seconds = traces([mp.Sphere(task["radius"], material=mp.Medium(index=task["index"]))])
print("\n" + json.dumps({"total": total, "incident": traces([])[0], "seconds": seconds}))
