"""Solves a saved quarter model of steel shells in OpenSees, and prints the time and the deflection."""

import json
import sys
import time

import numpy as np
import openseespy.opensees as ops


def main(path: str) -> None:
    mesh = dict(np.load(path))
    points, started = mesh["points"], time.perf_counter()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for node, point in enumerate(points.tolist()):
        ops.node(node, *point)
    for node in np.flatnonzero(mesh["held"].any(axis=1)).tolist():
        ops.fix(node, *mesh["held"][node].astype(int).tolist())
    thicknesses, sections = np.unique(mesh["thickness"], return_inverse=True)
    for section, thickness in enumerate(thicknesses.tolist()):
        ops.section("ElasticMembranePlateSection", section, 206e9, 0.3, thickness, 0.0)
    for shell, (nodes, section) in enumerate(zip(mesh["shells"].tolist(), sections.tolist(), strict=True)):
        ops.element("ShellMITC4", shell, *nodes, section)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for node in np.flatnonzero(np.abs(mesh["loads"][:, 2]) > 1e-6).tolist():
        ops.load(node, *mesh["loads"][node].tolist())
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1):
        raise SystemExit("OpenSees could not solve the model")
    for shell in range(len(sections)):
        ops.eleResponse(shell, "stresses")
    seconds = time.perf_counter() - started
    # The lower edge of the side is pinned at the end, so its rise amidships is the deflection.
    amidships = int((points @ [1, 1, -1]).argmax())
    print(json.dumps({"seconds": seconds, "rise": ops.nodeDisp(amidships, 3)}))


if __name__ == "__main__":
    main(sys.argv[1])
