"""A problem as a model for other solvers."""

from __future__ import annotations

import json
import os
from typing import TYPE_CHECKING

from . import _native
from ._ask import warn_of_problem
from ._errors import refusals
from ._network import Network
from ._problem import Problem, SolveOptions, stated

if TYPE_CHECKING:
    from typing_extensions import Unpack


def export(network: Network | Problem, path: str | os.PathLike[str], **options: Unpack[SolveOptions]) -> None:
    """Writes the problem as a linear program with the network's names, whole or not at all.

    Args:
        network: The network, or a problem.
        path: Its extension names the format: `.mps` or `.lp`.
        options: Those of `solve`. With `weights`, the weighted sum is the first objective.
    """
    network, spelling = stated(network, options)
    warn_of_problem(network, "solve", spelling)
    with refusals(network._describe):
        _native.export(network._native, json.dumps(spelling), path)
