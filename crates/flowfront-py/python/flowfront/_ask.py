"""The four questions, alone or in scenarios."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from . import _native, _rows
from ._comparison import Comparison
from ._errors import InputError, UsageError, refusals, warn
from ._network import Network
from ._problem import (
    CompromiseOptions,
    FrontOptions,
    Options,
    PairsOptions,
    Problem,
    RoutesOptions,
    SolveOptions,
    stated,
)
from ._progress import Watcher, checked_limits, watching
from ._result import Result, warn_of_runs
from ._rows import BaselineRows, ScenarioRows

if TYPE_CHECKING:
    from typing_extensions import Unpack

_T = TypeVar("_T")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a run."""

    results: list[Result]
    """What was found: one result, or one for each pair or scenario."""

    @property
    def result(self) -> Result:
        """What was found for a single question."""
        return self.results[0]


def solve(
    network: Network | Problem,
    *,
    baseline: BaselineRows | None = None,
    prices: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Watcher = False,
    stats: bool = False,
    **options: Unpack[SolveOptions],
) -> Result:
    """Finds one best flow, by the criteria's priority or by weights.

    Args:
        network: The network, or a problem.
        baseline: Today's plan, which becomes the result's `baseline`: a file, a DataFrame or a list of dicts with
            `from`, `to` and `flow`, and the labels, product and period that are needed; a dict from arcs to flows; or
            a point.
        prices: Finds the point's `prices()` at once, so that they are printed and saved with the result.
        time_limit: Stops after so many seconds, with a warning and a partial result.
        threads: By default one for each core. The points do not depend on it.
        progress: True for a line on standard error, or a function that gets a `Progress` twenty times a second.
        stats: Records the method, its work and its times as the result's `stats`.
        weights: Minimises a weighted sum of the criteria, or of the goals' misses. Ties go by priority.
        goal: One or more soft limits, such as `"co2<=500"`, whose misses are minimised first.
        options: Those of `Problem`.

    Raises:
        InfeasibleError: No flow exists. It carries the cut.
        UnboundedError: A criterion has no best value. It carries the cycle.
        Interrupted: Ctrl-C was pressed. It carries what was found.
    """
    asked = posed("solve", network, options, baseline, prices=prices)
    return _ask(asked, checked_limits(time_limit, threads), progress, stats)


def front(
    network: Network | Problem,
    *,
    baseline: BaselineRows | None = None,
    flows: bool = True,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Watcher = False,
    stats: bool = False,
    **options: Unpack[FrontOptions],
) -> Result:
    """Finds the Pareto front of flows.

    That is its extreme points; or every nondominated point, with `integer=True` or a criterion that is not linear.
    With charges, and flow in both of two criteria, the points are the ends of segments: see `Point.joined`.
    Errors, `baseline`, `time_limit`, `threads`, `progress` and `stats` are as for `solve`.

    Args:
        network: The network, or a problem.
        flows: False keeps only the points' values and weights, which saves time and memory.
        all_flows: Lists every efficient extreme flow, ties included.
        approx: Gives few points, within this share of the true front: `0.01` or `"1%"`.
        weight_range: Keeps the points that are best for these shares of the weights: `{"cost": (0.2, 0.6)}`.
        options: Those of `Problem`.
    """
    asked = posed("front", network, options, baseline, flows=flows)
    return _ask(asked, checked_limits(time_limit, threads), progress, stats)


def routes(
    network: Network | Problem,
    *,
    baseline: BaselineRows | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Watcher = False,
    stats: bool = False,
    **options: Unpack[RoutesOptions],
) -> Result:
    """Finds one route for every nondominated value, from `source` to `target` or, without one, to every node.

    Errors, `baseline`, `time_limit`, `threads`, `progress` and `stats` are as for `solve`.

    Args:
        network: The network, or a problem.
        approx: Gives few routes, with every point of the front within this share of one: `0.01` or `"1%"`.
        options: Those of `Problem`.
    """
    return _ask(posed("routes", network, options, baseline), checked_limits(time_limit, threads), progress, stats)


def compromise(
    network: Network | Problem,
    *,
    baseline: BaselineRows | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Watcher = False,
    stats: bool = False,
    **options: Unpack[CompromiseOptions],
) -> Result:
    """Finds the one plan whose least-satisfied criterion is best off.

    Errors, `baseline`, `time_limit`, `threads`, `progress` and `stats` are as for `solve`.

    Args:
        network: The network, or a problem.
        route: Chooses among the routes from `source` to `target`, not among flows.
        worst: Puts a membership of zero at the worst value on the front (`"nadir"`) or over all plans (`"max"`).
        approx: Chooses from a front within this share of the true one; three criteria with charges may need it.
        options: Those of `Problem`.
    """
    return _ask(posed("compromise", network, options, baseline), checked_limits(time_limit, threads), progress, stats)


def routes_between(
    network: Network | Problem,
    pairs: Iterable[tuple[Hashable, Hashable]],
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Watcher = False,
    stats: bool = False,
    **options: Unpack[PairsOptions],
) -> list[Result]:
    """Answers `routes` for many `(source, target)` pairs, in order, with the network prepared once.

    A pair without a route raises nothing: its result is empty, and has the `error`. With `stats`, the last result
    has those of the whole run.
    """
    network, spelling = stated(network, options)
    indices, limits = pair_indices(network, pairs), checked_limits(time_limit, threads)
    warn_of_problem(network, "routes", spelling)
    with watching(progress) as tick, refusals(network._describe):
        question = network._native, indices, json.dumps(spelling)
        answers, interruption = _native.ask_between(*question, (*limits, tick), bool(stats))
    return delivered([Result._of(answer, network) for answer in answers], interruption)


def scenarios(
    question: Callable[..., Result] | str,
    network: Network | Problem,
    rows: ScenarioRows,
    *,
    baseline: BaselineRows | None = None,
    prices: bool = False,
    flows: bool = True,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Watcher = False,
    stats: bool = False,
    **options: Unpack[Options],
) -> Comparison:
    """Asks one question of the network as it stands, `"base"`, and then of each scenario, on all cores.

    The other keywords are the question's. `time_limit` covers all scenarios, `progress` counts them, and the last
    result has the `stats` of the whole run.

    Args:
        question: `flowfront.solve`, `front`, `routes` or `compromise`, or its name.
        network: The network, or a problem.
        rows: A file, a DataFrame or a list of dicts; or a dict from each scenario's name to one or more such dicts.
            A row has the `scenario`; a `node`, an `arc`, or `from` and `to` (without these, every one that has a
            value); perhaps labels, a product or a period; the `column`; and the `value`. That is a number to set, a
            change such as `"+10%"` or `"-=5"`, or `"closed"` with no column.
    """
    limits = checked_limits(time_limit, threads)
    asked = posed(command_of(question), network, options, baseline, prices=prices, flows=flows)
    base = asked.network
    blanks = asked.read(_native.read_scenarios, _rows.of_scenarios, rows)
    with watching(progress) as tick, refusals(base._describe):
        run = (*limits, tick)
        answers, interruption = _native.compare(base._native, asked.question, blanks, run, bool(stats), asked.extras)
    # An answer with plans already holds its scenario's network, so no second copy is made.
    networks = [base._like(answer.network()) if flows else base._in_scenario(answer) for answer in answers[1:]]
    return Comparison(delivered(list(map(Result._of, answers, [base, *networks])), interruption))


def checked_flows(flows: bool) -> bool:
    """The command line's `none` would count as true."""
    if flows not in (True, False):
        raise UsageError(f"flows= takes True or False, not {flows!r}")
    return bool(flows)


def pair_indices(network: Network, pairs: Iterable[tuple[Hashable, Hashable]]) -> list[tuple[int, int]]:
    """The nodes of each pair. A DataFrame gives its rows."""
    indices = []
    for pair in pairs.itertuples(index=False) if hasattr(pairs, "itertuples") else pairs:
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise UsageError(f"each pair must be (source, target), not {pair!r}")
        indices.append((network._node_index(pair[0]), network._node_index(pair[1])))
    return indices


def warn_of_problem(network: Network, command: str, options: Mapping[str, Any]) -> None:
    """Checks spelt options, and says what they leave out of the network's data."""
    with refusals(network._describe):
        warnings = network._native.warnings(command, json.dumps(options))
    for warning in warnings:
        warn(warning)


def delivered(results: list[Result], interruption: BaseException | None = None) -> list[Result]:
    """Raises what stopped a run, or says that its results are partial."""
    warn_of_runs(results)
    if isinstance(interruption, KeyboardInterrupt):
        interrupted = Interrupted("the run was stopped; what was found is in this exception's `result`")
        interrupted.results = results
        raise interrupted
    if interruption is not None:
        raise interruption
    if count := sum(result.status == "partial" for result in results):
        which = "the result is" if len(results) == 1 else f"{count} of {len(results)} results are"
        warn(f"{which} partial: a limit on time or memory stopped the run, so points may be missing")
    return results


def answered(result: Result, interruption: BaseException | None = None) -> Result:
    """Like `delivered`, but a single question without an answer raises its error."""
    if error := delivered([result], interruption)[0].error:
        raise error
    return result


def command_of(question: Callable[..., Result] | str) -> str:
    """The name of one of the four questions."""
    for function in (solve, front, routes, compromise):
        if question in (function, function.__name__):
            return function.__name__
    raise UsageError(f"the question must be one of flowfront's solve, front, routes, compromise, not {question!r}")


class Posed(NamedTuple):
    """A question that is checked, as the native module takes it."""

    network: Network
    question: tuple[str, str, bool]
    """The command, the JSON of its options, and whether it keeps plans."""
    extras: tuple[str | None, bool]
    """The baseline as read, and whether prices are wanted."""

    def read(self, reader: Callable[..., tuple[_T, list[str]]], source: Callable[..., _rows.Source], rows: Any) -> _T:
        """What a reader of the native module makes of a baseline or of scenarios."""
        try:
            with refusals(self.network._describe):
                found, warnings = reader(self.network._native, *self.question[:2], source(self.network, rows))
        except InputError as error:
            raise _rows.in_own_arcs(error, self.network, rows) from None
        for warning in warnings:
            warn(warning)
        return found


def posed(
    command: str,
    subject: Network | Problem,
    options: Mapping[str, Any],
    baseline: BaselineRows | None = None,
    *,
    prices: bool = False,
    flows: bool = True,
) -> Posed:
    """Checks a question, and reads its baseline."""
    network, spelling = stated(subject, options)
    if not checked_flows(flows) and command != "front":
        raise UsageError(f"{command} does not take flows=False")
    if prices and command != "solve":
        raise UsageError(f"{command} does not take prices=True", mend="call prices() on a point of its result")
    warn_of_problem(network, command, spelling)
    asked = Posed(network, (command, json.dumps(spelling), bool(flows)), (None, bool(prices)))
    if baseline is None:
        return asked
    plan = asked.read(_native.read_baseline, _rows.of_baseline, baseline)
    return asked._replace(extras=(plan, bool(prices)))


def _ask(asked: Posed, limits: tuple[float | None, int], progress: Watcher, stats: bool) -> Result:
    network, question, extras = asked
    with watching(progress) as tick, refusals(network._describe):
        answer, interruption = _native.ask(network._native, question, (*limits, tick), bool(stats), extras)
    return answered(Result._of(answer, network), interruption)
