"""Solves a ship up to a given level of mesh, and prints its unknowns and what the factorisations took."""

import json
import sys
import time
from typing import Any
from unittest.mock import patch

import hullgirder
from hullgirder.analysis import refinement
from hullgirder.fem import factor, statics


def main(path: str, level: int) -> None:
    spent = []

    def timed_factorise(*arguments: Any) -> factor.Factor:
        started = time.perf_counter()
        solve = factor.factorise(*arguments)
        spent.append(time.perf_counter() - started)
        return solve

    with patch.object(statics, "factorise", timed_factorise), patch.object(refinement, "first_level", lambda _: level):
        result = hullgirder.solve(hullgirder.load(path))
    print(json.dumps({"unknowns": result.mesh.unknowns, "factorising": sum(spent)}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
