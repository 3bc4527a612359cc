"""What ten times the usual input costs, and how soon input past a limit is refused."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import hullgirder
from hullgirder.models import limits

from .measuring import REFERENCE, Row, Run, command, fastest, timed

# Writes a file of this size into the folder, and gives the command's arguments.
Job = Callable[[Path, int], list[object]]
REFUSING = "import sys; from hullgirder.cli.main import main; sys.exit(main(sys.argv[1:]) != 2)"


def _ship(folder: Path, changes: dict[str, object]) -> Path:
    hullgirder.save(hullgirder.load(REFERENCE / "windows.toml").changed(changes), folder / "ship.toml")
    return folder / "ship.toml"


def _openings(folder: Path, count: int) -> list[object]:
    row = {"count": count // 2, "width": 63 / count}
    return ["estimate", _ship(folder, {"tiers[0].windows[0]": row})]


def _tiers(folder: Path, count: int) -> list[object]:
    tier = hullgirder.load(REFERENCE / "windows.toml").tiers[0]
    return ["estimate", _ship(folder, {"tiers": [tier] * count})]


def _frames(folder: Path, count: int) -> list[object]:
    frames = {"profile": "FB 80x8", "spacing": 63 * 7 / count}
    plates = ("hull.bottom", "hull.side", "hull.deck", "tiers[0].side", "tiers[0].deck")
    return ["estimate", _ship(folder, {f"{plate}.frames": frames for plate in plates})]


def _loads(folder: Path, count: int) -> list[object]:
    return ["solve", _ship(folder, {"loads": [{"name": f"{n}", "moment": 1000 + n} for n in range(count)]})]


def _curve(folder: Path, count: int) -> list[object]:
    rows = (f"{x:.5f},{1e4 * np.sin(np.pi * x / 63) ** 2:.5f}\n" for x in np.linspace(0, 63, count))
    (folder / "curve.csv").write_text("x_m,moment_knm\n" + "".join(rows))
    path = _ship(folder, {"loads": []})
    text = path.read_text().replace("loads = []", 'loads = [{ name = "curve", moment_curve = "curve.csv" }]')
    path.write_text(text)
    return ["solve", path]


def _table(folder: Path, count: int) -> list[object]:
    random = np.random.default_rng(0)
    r_s, chi = random.uniform(0, 0.7, count), random.uniform(1, 6, count)
    corrected = np.minimum(chi * (1 - r_s), 5)
    nu = 0.37 * corrected - 0.034 * corrected**2 + random.normal(0, 0.02, count)
    header = "r_s,chi,efficiency"
    np.savetxt(folder / "table.csv", np.column_stack([r_s, chi, nu]), "%.4f", ",", header=header, comments="")
    return ["calibrate", folder / "table.csv"]


def _cases(folder: Path, count: int) -> list[object]:
    values = np.linspace(4, 8, count // 10).tolist()
    vary = f'"hull.deck.thickness" = {values}\n"hull.side.thickness" = {list(range(5, 15))}\n'
    (folder / "study.toml").write_text(f'model = "{_ship(folder, {}).name}"\n[vary]\n{vary}')
    return ["check", folder / "study.toml"]


USUAL: list[tuple[Job, int, str]] = [
    (_openings, 200, "windows"),
    (_tiers, 4, "tiers"),
    (_frames, 400, "frames"),
    (_loads, 4, "loads"),
    (_curve, 200, "points of a moment curve"),
    (_table, 1000, "rows"),
    (_cases, 1000, "cases"),
]


def inputs(folder: Path) -> Iterator[Row]:
    for job, usual, things in USUAL:
        runs = []
        for count in (usual, 10 * usual):
            arguments = job(folder, count)
            runs.append(fastest(partial(command, *arguments), 2))
        small, large = runs
        time, memory = large.seconds / small.seconds, large.gigabytes / small.gigabytes
        yield Row(
            f"`{arguments[0]}`: {usual:,} to {10 * usual:,} {things}",
            f"{time:.1f} times the time and {memory:.1f} times the memory: "
            f"{large.seconds:.1f} s, {large.gigabytes:.2f} GB",
            "10 times",
            max(time, memory) <= 10,
        )
    runs = list(_refusals(folder))
    seconds, gigabytes = max(run.seconds for run in runs), max(run.gigabytes for run in runs)
    found = f"at most {seconds:.1f} s and {gigabytes:.2f} GB"
    yield Row(
        f"Refusing each of {len(runs)} inputs past a limit", found, "5 s, 0.5 GB", seconds < 5 and gigabytes < 0.5
    )


def _refusals(folder: Path) -> Iterator[Run]:
    ship = (REFERENCE / "windows.toml").read_text()
    hull = "[hull]\nlength = 1000\nbreadth = 60\nbottom.thickness = 8\nside.thickness = 8\ndeck.thickness = 8\n"
    load = '[[loads]]\nname = "hogging"\nmoment = 1000\n'
    ports = "[[hull.windows]]\nstart = 0\nend = 1000\ncount = 1000\nwidth = 0.5\nheight = 0.1\nsill = 1\n"
    for name, text in [
        ("check", ship + "#" * limits.TOML_BYTES),
        ("check", "a." * 900_000 + "a = 1"),
        ("check", "a = " + "[" * 900_000),
        ("check", "tiers = [" + "{}," * (limits.TOML_VALUES - 10) + "]"),
        ("check", hull + "depth = 9\n" + ports * 1000),
        ("solve", hull + "depth = 0.05\n" + load),
        ("calibrate", "r_s,chi,efficiency\n" + "0.1,4,0.9\n" * 10 * limits.TABLE_LINES),
    ]:
        (folder / "refused").write_text(text)
        yield timed(sys.executable, "-P", "-c", REFUSING, name, folder / "refused")
