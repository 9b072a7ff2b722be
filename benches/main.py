"""Prints flowfront beside its peers. Each module of suites/ has a `run(bench)`; see docs/benchmarks.md."""

import argparse
import importlib
import pkgutil
import tempfile
from pathlib import Path

import suites
from families import FAMILIES
from harness import Bench, Shapes


def main() -> None:
    """Runs the suites that the command line names."""
    known = [module.name for module in pkgutil.iter_modules(suites.__path__)]
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(known)} (default: all)")
    parser.add_argument("--bin", type=Path, default=Path(__file__).parent.parent / "target/release/flowfront")
    parser.add_argument("--data", type=Path, help="a folder with the benchmark networks that are not generated")
    parser.add_argument("--peer", action="append", default=[], metavar="NAME=PATH", help="a peer that has no package")
    group = parser.add_argument_group("networks of many shapes, for the suites shapes and verifying")
    group.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES), help="(default: all)")
    group.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3], metavar="N", help="(default: 1 2 3)")
    group.add_argument("--scale", type=float, default=1, help="this many times the arcs, such as 10 or 0.1")
    group.add_argument("--limit", type=float, default=60, metavar="SECONDS", help="for each solver (default: 60)")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(known):
        parser.error(f"there is no suite {unknown.pop()}; choose from {', '.join(known)}")
    peers = {name: Path(path).resolve() for name, _, path in (peer.partition("=") for peer in options.peer)}
    shapes = Shapes(options.families, options.seeds, options.scale, options.limit)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.bin.resolve(), Path(scratch), shapes, options.data, peers)
        for name in options.suites or known:
            print(f"\n## {name}", flush=True)
            importlib.import_module(f"suites.{name}").run(bench)


if __name__ == "__main__":
    main()
