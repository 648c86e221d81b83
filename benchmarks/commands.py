"""Whole commands: start-up, memory, large cases, and the release of format 1 beside this one."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from timing import CASES, medians

FORMAT_1 = "fd85e87"
STBL = str(Path(sys.executable).with_name("stbl"))
SLEEVED = CASES / "columns/sleeved-example-2-peak-235.toml"
ARCH = CASES / "arches/shell-half-span-load.toml"
# A child inherits the peak memory of the process that forks it, so a small one stands between.
_METER = "import resource as r, subprocess as s, sys; s.run(sys.argv[1:], stdout=s.DEVNULL); "
_METER += "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"


_SOLVE = "import stbl, sys, timeit; solve = lambda: stbl.solve(sys.argv[1], curves=False); "
_SOLVE += "print(min(timeit.repeat(solve, number=1, repeat=9)))"


def _run(*arguments: object) -> None:
    subprocess.run(list(map(str, arguments)), stdout=subprocess.DEVNULL, check=True)


def _measured(*arguments: object, program: object = STBL) -> tuple[float, float]:
    """Seconds, and the megabytes of the largest process."""
    start = time.perf_counter()
    kilobytes = subprocess.check_output([sys.executable, "-c", _METER, program, *map(str, arguments)])
    return time.perf_counter() - start, int(kilobytes) / 1024


def _crowded(folder: Path, loads: int, braces: int, combinations: int) -> Path:
    text = ARCH.read_text().partition("[[load]]")[0].replace("[material]", "[material]\nfy = 355")
    for n in range(loads):
        text += f'[[load]]\ntype = "point"\nvalue = "1 kN"\nposition = {(n + 0.5) / loads}\ncase = "c{n % 2}"\n'
    text += "".join(f"[[brace]]\nposition = {(n + 1) / (braces + 1)}\n" for n in range(braces))
    text += "".join(
        f"[[combination]]\nname = {n}\nfactors = {{c0 = 1, c1 = {1 + n / 99}}}\n" for n in range(combinations)
    )
    (path := folder / f"{loads}-{braces}-{combinations}.toml").write_text(text)
    return path


def _start_up(folder: Path) -> Iterator[str]:
    commands = {
        'python -c "import numpy, click, rich.table"': (sys.executable, "-c", "import numpy, click, rich.table")
    }
    for kind in ("sleeved", "scolumn", "arch"):
        (folder / f"{kind}.toml").write_bytes(subprocess.check_output([STBL, "new", kind]))
        commands[f"stbl {kind}"] = STBL, kind, folder / f"{kind}.toml"
    times = medians([partial(_run, *command) for command in commands.values()], 21)
    yield "| Command, on its template | Time | Over the first |\n|---|---|---|"
    yield from (
        f"| `{name}` | {1e3 * t:.0f} ms | {t / times[0]:.2f} |" for name, t in zip(commands, times, strict=True)
    )


def _beside_the_release(folder: Path) -> Iterator[str]:
    _run("git", "-C", CASES.parent, "archive", "--output", folder / "old.tar", "--prefix", "old/", FORMAT_1)
    _run(sys.executable, "-m", "venv", folder / "old")
    _run(folder / "old/bin/pip", "install", "--quiet", folder / "old.tar")
    programs = Path(STBL).parent, folder / "old/bin"
    yield "\n| Work | Now | Format 1 | Ratio |\n|---|---|---|---|"
    for name, case in {
        "Sleeved column to its peak": SLEEVED,
        "S-column to its peak": CASES / "columns/scolumn-specimen-pinned-gap0.5-ti20.toml",
        "Arch, checked": CASES.parent / "tests/released/arch.toml",
    }.items():
        now, then = (float(subprocess.check_output([each / "python", "-c", _SOLVE, case])) for each in programs)
        yield f"| `stbl.solve`: {name} | {1e3 * now:.0f} ms | {1e3 * then:.0f} ms | **{then / now:.1f}** |"
    sweep = "sweep", SLEEVED, "--vary=core.overhang=0:300:1000"
    (now, memory), (then, _) = (_measured(*sweep, program=each / "stbl") for each in programs)
    yield f"| Sweep of 1,000 sleeved columns | {now:.0f} s, {memory:.0f} MB | {then:.0f} s | **{then / now:.1f}** |"


def _large(folder: Path) -> Iterator[str]:
    jobs: dict[str, tuple] = {"Arch to collapse": ("arch", folder / "arch.toml", "--set=analysis.plastic=true")}
    for sizes in ((10, 5, 1), (100, 50, 1), (10, 5, 10), (10, 5, 100)):
        jobs["Arch: {} loads, {} braces, {} combinations".format(*sizes)] = "arch", _crowded(folder, *sizes)
    for count in (1000, 10_000):
        (table := folder / f"{count}.csv").write_text(
            "column.length\n" + "".join(f"{1000 + n / 10}\n" for n in range(count))
        )
        jobs[f"Schedule of {count:,} S-columns"] = (
            "check",
            folder / "scolumn.toml",
            "--table",
            table,
            "--out",
            folder / "r.xlsx",
        )
    yield "\n| Whole command | Time | Largest process |\n|---|---|---|"
    for name, arguments in jobs.items():
        yield "| {} | {:.2f} s | {:.0f} MB |".format(name, *_measured(*arguments))


def compare() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        for table in (_start_up, _beside_the_release, _large):
            yield from table(Path(folder))
