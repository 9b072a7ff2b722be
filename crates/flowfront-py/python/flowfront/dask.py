"""Route queries, scenarios and one hard front on a `dask.distributed` cluster.

    with flowfront.dask.SharedNetwork(client, network) as shared:
        result = shared.front(integer=True)

Dask does all the scheduling, and runs a lost worker's tasks again elsewhere. Every worker needs flowfront installed.
"""

from __future__ import annotations

import json
import math
import operator
import pickle
import time
import uuid
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import repeat
from typing import TYPE_CHECKING, Any

from . import _arrays, _ask, _native, _ranges, _rows, _stats
from ._comparison import Comparison
from ._errors import Fault, UsageError, optional, refusals, refused
from ._network import Network
from ._problem import FrontOptions, Options, PairsOptions, Problem, overlaid, spelt_options, stated
from ._progress import Tick, Watcher, checked_limits, watching
from ._result import Result, warn_of_runs
from ._rows import BaselineRows, ScenarioRows

if TYPE_CHECKING:
    import distributed
    from typing_extensions import Unpack
else:
    distributed = optional("distributed", "dask")

__all__ = ["SharedNetwork"]

_CHANGES = ("supply", "node_capacity", "capacity", "lower", "columns", "node_columns")
# A few tasks for each thread even out tasks of unequal length.
_TASKS_PER_THREAD = 3
_ASKING_SECONDS = 1.0

# The packed results of a task, or its refusal.
_Reply = list[str] | Fault


# On a worker: the open networks, by the worker and the plugin's name. Workers may share a process.
_held: dict[tuple[object, str], _native.Network] = {}


class _Holder(distributed.WorkerPlugin):
    """Dask hands a plugin to each worker once, also to one that joins later or takes a lost one's place."""

    def __init__(self, name: str, network: _native.Network) -> None:
        self.name, self.pickled = name, pickle.dumps(network)

    def setup(self, worker: distributed.Worker) -> None:
        _held[worker, self.name] = pickle.loads(self.pickled)

    def teardown(self, worker: distributed.Worker) -> None:
        _held.pop((worker, self.name), None)


def _task(
    name: str, deadline: float | None, threads: int, stats: bool, work: Callable[..., Any], *arguments: Any
) -> _Reply:
    """Runs on a worker. Dask cannot stop a running task, so the task asks the scheduler whether it is still wanted."""
    worker, asked = distributed.get_worker(), time.monotonic()
    key = worker.get_current_task()

    def tick(points: int, share: float | None) -> None:
        nonlocal asked
        if time.monotonic() - asked < _ASKING_SECONDS:
            return
        client: Any = distributed.get_client()
        if (worker, name) not in _held or key not in client.processing([worker.address])[worker.address]:
            raise distributed.Reschedule
        asked = time.monotonic()

    try:
        answers, interruption = work(_held[worker, name], (_seconds_until(deadline), threads, tick), stats, *arguments)
    except _native.Refusal as refusal:
        return dict(refusal.args[0])
    if interruption is not None:
        raise interruption
    return [_native.pack(answer) for answer in answers]


def _one(network: _native.Network, run: Any, stats: bool, command: str, options: str, plans: bool, edits: bytes) -> Any:
    edited = _arrays.edited(network, pickle.loads(edits))
    answer, interruption = _native.ask(edited, (command, options, plans), run, stats)
    return [answer], interruption


def _pairs(network: _native.Network, run: Any, stats: bool, pairs: str, options: str) -> Any:
    indices = [(source, target) for source, target in json.loads(pairs)]
    return _native.ask_between(network, indices, options, run, stats)


def _batch(network: _native.Network, run: Any, stats: bool, pickled: bytes, keeps_base: bool) -> Any:
    question, parcels, extras = pickle.loads(pickled)
    blanks = [_native.unpack(parcel, None) for parcel in parcels]
    answers, interruption = _native.compare(network, question, blanks, run, stats, extras)
    return answers[not keeps_base :], interruption


def _question(command: str, options: Mapping[str, Any], plans: bool, edits: _arrays.Edits | None = None) -> Any:
    """Dask would search lists and dicts for keys of its own, so a task's arguments are texts and bytes."""
    return _one, command, json.dumps(options), plans, pickle.dumps(edits)


def _with_stats(result: Result, runs: Sequence[Result]) -> Result:
    """`result` with the total work of `runs`, or with none if they recorded none."""
    parts = [stats for run in runs if (stats := run.stats)]
    return Result._of(result._answer.with_stats(_stats.total(parts) if parts else None), result.network)


def _stats_on_last(results: list[Result]) -> list[Result]:
    return [_with_stats(result, results if result is results[-1] else []) for result in results]


class SharedNetwork:
    """A network that is sent once to each worker of a cluster, and stays there until `close`.

    Results are those of one process, with the user's own nodes and arcs, which never leave the client. `time_limit`
    covers a whole call, by the machines' clocks. Ctrl-C cancels the tasks.

    Args:
        client: A `dask.distributed.Client`.
        network: The network, or a problem whose options every question then starts from.
        threads: The threads that each task may use.
    """

    def __init__(self, client: distributed.Client, network: Network | Problem, *, threads: int = 1) -> None:
        self._subject = network
        self._network, self._options = stated(network, {})
        self._client: Any = client
        self._threads = checked_limits(None, threads)[1]
        self._name: str | None = f"flowfront-{uuid.uuid4().hex}"
        self._client.register_plugin(_Holder(self._name, self._network._native), name=self._name)

    def close(self) -> None:
        """Frees the workers' copies."""
        name, self._name = self._name, None
        if name and self._client.status == "running":
            self._client.unregister_worker_plugin(name)

    def __enter__(self) -> SharedNetwork:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def routes_between(
        self,
        pairs: Iterable[tuple[Hashable, Hashable]],
        *,
        batch_size: int | None = None,
        time_limit: float | None = None,
        progress: Watcher = False,
        stats: bool = False,
        **options: Unpack[PairsOptions],
    ) -> list[Result]:
        """Like `flowfront.routes_between`, with `batch_size` pairs to a task.

        Each task prepares the network anew, so by default there are only a few for each thread of the cluster.
        With `stats`, the last result has the total over all tasks.
        """
        spelling, indices = self._stated(options), _ask.pair_indices(self._network, pairs)
        _ask.warn_of_problem(self._network, "routes", spelling)
        size = _positive("batch_size", batch_size) or max(math.ceil(len(indices) / self._task_count()), 1)
        batches = [indices[start : start + size] for start in range(0, len(indices), size)]
        tasks = [(_pairs, json.dumps(batch), json.dumps(spelling)) for batch in batches]
        with watching(progress) as tick:
            results = self._run(tasks, _deadline(time_limit), tick, stats)
        return _ask.delivered(_stats_on_last(results) if stats else results)

    def scenarios(
        self,
        question: Callable[..., Result] | str,
        rows: ScenarioRows,
        *,
        batch_size: int | None = None,
        baseline: BaselineRows | None = None,
        prices: bool = False,
        flows: bool = True,
        time_limit: float | None = None,
        progress: Watcher = False,
        stats: bool = False,
        **options: Unpack[Options],
    ) -> Comparison:
        """Like `flowfront.scenarios`, with `batch_size` scenarios to a task. Files are read on the client.

        Each task solves the base and starts its scenarios from that, as one process does, so even ties end alike. By
        default there is therefore just one task for each thread of the cluster.
        """
        base, deadline = self._network, _deadline(time_limit)
        asked = _ask.posed(_ask.command_of(question), self._subject, options, baseline, prices=prices, flows=flows)
        first, *blanks = asked.read(_native.read_scenarios, _rows.of_scenarios, rows)
        size = _positive("batch_size", batch_size) or math.ceil(len(blanks) / self._thread_count())
        tasks, networks = [], []
        for start in range(0, len(blanks), size):
            batch = [first, *blanks[start : start + size]]
            parcels = [_native.pack(blank) for blank in batch]
            tasks.append((_batch, pickle.dumps((asked.question, parcels, asked.extras)), start == 0))
            networks.append([base._in_scenario(blank) for blank in batch[start > 0 :]])
        with watching(progress) as tick:
            results = self._run(tasks, deadline, tick, stats, networks)
        return Comparison(_ask.delivered(_stats_on_last(results) if stats else results))

    def sweep(
        self,
        question: Callable[..., Result] | str,
        scenarios: Iterable[Mapping[str, Any]],
        *,
        flows: bool = True,
        time_limit: float | None = None,
        progress: Watcher = False,
        stats: bool = False,
        **options: Unpack[Options],
    ) -> list[Result]:
        """Asks one question for each scenario, in order. One without an answer is an empty result with its `error`.

        Args:
            question: `flowfront.solve`, `front`, `routes` or `compromise`, or its name.
            scenarios: Each holds keywords of the question and of `Network.replace`. Only these are sent.
            flows: False leaves the flows out of the results of `front`.
            time_limit: Seconds for all the scenarios.
            progress: As for `flowfront.solve`; it moves as tasks end.
            stats: Gives each result the `stats` of its own run.
            options: What the scenarios share.
        """
        command = _ask.command_of(question)
        if not _ask.checked_flows(flows) and command != "front":
            raise UsageError(f"{command} does not take flows=False")
        shared, tasks, networks = self._stated(options), [], []
        for scenario in scenarios:
            own = {name: value for name, value in scenario.items() if name not in _CHANGES}
            edits = self._network._edits({name: scenario[name] for name in _CHANGES if name in scenario})
            spelling = overlaid(shared, spelt_options(self._network, own))
            networks.append([self._network._edited(edits) if edits else self._network])
            _ask.warn_of_problem(networks[-1][0], command, spelling)
            tasks.append(_question(command, spelling, flows, edits))
        with watching(progress) as tick:
            return _ask.delivered(self._run(tasks, _deadline(time_limit), tick, stats, networks))

    def front(
        self,
        *,
        ranges: int | None = None,
        baseline: BaselineRows | None = None,
        flows: bool = True,
        time_limit: float | None = None,
        progress: Watcher = False,
        stats: bool = False,
        **options: Unpack[FrontOptions],
    ) -> Result:
        """Like `flowfront.front`, cut into at most `ranges` ranges; by default a few for each thread of the cluster.

        The merged front has the points, segments and classes of one process. Of plans with equal values, it may give
        another. One worker finds the whole of an approximate front, and of a convex one unless it has two criteria
        and products, periods, yields, recipes or trips. `stats` are the total over all tasks. A `baseline` is valued
        on the client.
        """
        spelling, deadline, flows = self._stated(options), _deadline(time_limit), _ask.checked_flows(flows)
        # With no time at all, this only refuses what `front` does not take, before `solve` is asked in its words.
        with refusals(self._network._describe):
            probe, _ = _native.ask(self._network._native, ("front", json.dumps(spelling), True), (0.0, 1, None))
        asked = _ask.posed("front", self._subject, options, baseline, flows=flows)
        count, runs = _positive("ranges", ranges) or self._task_count(), list[Result]()

        def solve_all(problems: list[dict[str, Any]]) -> list[Result]:
            results = self._run([_question("solve", problem, False) for problem in problems], deadline, None, stats)
            runs.extend(results)
            return results

        with watching(progress) as tick:
            cut = _ranges.cut(probe, spelling, count, solve_all)
            pieces = self._run([_question("front", piece, flows) for piece in cut.options], deadline, tick, stats)
        warn_of_runs([*runs, *pieces])
        unbounded = next((piece for piece in pieces if piece.status == "unbounded"), None)
        whole = _ranges.merged(self._network, spelling, cut, pieces) if unbounded is None else unbounded
        if baseline is not None:
            run = (_seconds_until(deadline), 0, None)
            with refusals(self._network._describe):
                answer = _native.with_extras(whole._answer, self._network._native, asked.extras, run)
            whole = Result._of(answer, self._network)
        return _ask.answered(_with_stats(whole, [*runs, *pieces]) if stats else whole)

    def _stated(self, options: Mapping[str, Any]) -> dict[str, Any]:
        return overlaid(self._options, spelt_options(self._network, options))

    def _thread_count(self) -> int:
        return max(int(sum(self._client.nthreads().values())), 1)

    def _task_count(self) -> int:
        return _TASKS_PER_THREAD * self._thread_count()

    def _run(
        self,
        tasks: Sequence[Any],
        deadline: float | None,
        tick: Tick | None,
        stats: bool,
        networks: Sequence[Sequence[Network]] = (),
    ) -> list[Result]:
        """The results of all tasks in order. Each is fetched as it ends, so that a lost worker takes none along.

        `networks` has those of each task's results, unless all are of the shared one.
        """
        if self._name is None:
            raise UsageError("this shared network is closed", mend="make a new one")
        common = (self._name, deadline, self._threads, bool(stats))
        waiting = {self._client.submit(_task, *common, *task, pure=False): at for at, task in enumerate(tasks)}
        results: list[list[Result]] = [[] for _ in tasks]
        points = 0
        try:
            for future in distributed.as_completed(list(waiting), loop=self._client.loop):  # type: ignore[no-untyped-call]
                reply, at = future.result(), waiting.pop(future)
                if isinstance(reply, dict):
                    raise refused(reply, self._network._describe)
                for parcel, network in zip(reply, networks[at] if networks else repeat(self._network), strict=False):
                    results[at].append(Result._of(_native.unpack(parcel, network._native), network))
                future.release()
                points += sum(map(len, results[at]))
                if tick:
                    tick(points, 1 - len(waiting) / len(tasks))
        finally:
            if waiting:
                self._client.cancel(list(waiting))
        return [result for some in results for result in some]


def _deadline(time_limit: float | None) -> float | None:
    seconds = checked_limits(time_limit, None)[0]
    return None if seconds is None else time.time() + seconds


def _seconds_until(deadline: float | None) -> float | None:
    return None if deadline is None else max(deadline - time.time(), 0.0)


def _positive(name: str, count: int | None) -> int | None:
    if count is not None and operator.index(count) < 1:
        raise UsageError(f"{name}= takes a whole number from 1, not {count!r}")
    return count
