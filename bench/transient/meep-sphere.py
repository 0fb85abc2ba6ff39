"""A plane pulse on a dielectric sphere in Meep. meep.mjs gives the problem as JSON, and reads JSON from the last line."""
import json
import sys
import time

import meep as mp
import numpy as np

task = json.loads(sys.argv[1])
mp.verbosity(0)
half, layer, turns = task["half"], task["layer"], task["turns"]
edge = half + layer

# A sheet at z = -half whose current is -2w radiates w. Meep takes the current's integral.
moments = np.linspace(0, task["times"][-1] + 1, 200001)
s = moments + half - task["center"]
signal = np.exp(-((s / task["width"]) ** 2)) * np.cos(2 * np.pi * task["frequency"] * s)
dipoles = -moments[1] * np.concatenate([[0], np.cumsum(signal[1:] + signal[:-1])])


def dipole(t):
    at = max(0.0, t / moments[1])
    return dipoles[int(at)] + (at % 1) * (dipoles[int(at) + 1] - dipoles[int(at)])


def traces(geometry):
    pulse = mp.CustomSource(dipole, is_integrated=True)
    if turns:
        sheet = dict(center=mp.Vector3(edge / 2, 0, -half), size=mp.Vector3(edge))
        own = dict(
            cell_size=mp.Vector3(edge, 0, 2 * edge),
            dimensions=mp.CYLINDRICAL,
            m=-1,
            sources=[mp.Source(pulse, mp.Er, **sheet), mp.Source(pulse, mp.Ep, amplitude=-1j, **sheet)],
        )
    else:
        own = dict(
            cell_size=mp.Vector3(2 * edge, 2 * edge, 2 * edge),
            symmetries=[mp.Mirror(mp.X, phase=-1), mp.Mirror(mp.Y)],
            sources=[mp.Source(pulse, mp.Ex, center=mp.Vector3(0, 0, -half), size=mp.Vector3(2 * edge, 2 * edge))],
        )
    start = time.perf_counter()
    run = mp.Simulation(resolution=task["resolution"], boundary_layers=[mp.PML(layer)], geometry=geometry, **own)
    run.init_sim()
    fields = []
    for t in task["times"]:
        while run.fields.time() < t - run.fields.dt / 2:
            run.fields.step()
        parts = [mp.Er if turns else mp.Ex, mp.Ez]
        fields.append([[run.get_field_point(c, mp.Vector3(*x)).real for c in parts] for x in task["probes"]])
    return np.array(fields).swapaxes(0, 1), time.perf_counter() - start


total, seconds = traces([mp.Sphere(task["radius"], material=mp.Medium(index=task["index"]))])
print("\n" + json.dumps({"probes": (total - traces([])[0]).tolist(), "seconds": seconds}))
