"""How long `verify` takes to prove a front of two criteria complete, beside the run that found and saved it."""

from harness import Bench, Table, duration, ratio


def run(bench: Bench) -> None:
    """Both sides are whole processes on all cores. The families are those of the first seed."""
    table = Table("Verifying a two-criteria front", "network", "points", "`front`", "`verify`", "÷ `front`")
    netgen8 = ("--max-cost", 10_000, "--max-capacity", 1000)
    networks = [bench.generate(f"generated-{n}.min", "netgen", "--nodes", n, *netgen8) for n in (1024, 16_384)]
    networks += filter(None, (bench.family(name, bench.shapes.seeds[0]) for name in bench.shapes.families))
    result, limit = bench.scratch / "front.json", ("--time-limit", str(bench.shapes.limit))
    for network in networks:
        found = bench.time(bench.ours("front", network, "--format", "csv", "-o", result, *limit), budget=1)
        if found.exit_code:
            print(f"left out: the front of {network.stem} takes longer than --limit")
            continue
        checked = bench.time(bench.ours("verify", result, *limit), budget=1)
        if "not proved" in checked.output and not checked.exit_code:
            raise RuntimeError(f"verify left something open:\n{checked.output}")
        over = "over " if checked.exit_code else ""
        times = (duration(found.seconds), over + duration(checked.seconds))
        table.row(network.stem, len(found.rows), *times, over + ratio(checked.seconds / found.seconds))
