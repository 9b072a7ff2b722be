"""Today's plan, valued and checked."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from ._answer import Answer, Located, in_own_terms
from ._point import Point


@dataclass(frozen=True, repr=False)
class Breach(Located):
    """A rule that a baseline breaks. It prints as its text."""

    kind: str
    """`"capacity"`, `"lower"`, `"storage"`, `"supply"`, `"demand"`, `"balance"`, `"amount"`, `"whole"` or `"limit"`."""
    value: Fraction
    """What the plan has."""
    bound: Fraction
    """What the rule allows or asks for."""
    text: str

    def __str__(self) -> str:
        return self.text


class Baseline(Point):
    """Today's plan, as a point that stands beside the result's own. `print` says what can be gained for free."""

    def __init__(self, owner: Answer) -> None:
        super().__init__(owner._plan("baseline"), 0, owner)

    @property
    def breaches(self) -> tuple[Breach, ...]:
        """Every rule that it breaks. It is valued all the same."""
        network = self._owner.network
        return tuple(Breach(**in_own_terms(each, network)) for each in self._owner._answer.breaches())

    @property
    def sentence(self) -> str:
        """What can be gained for free."""
        return self._owner._answer.baseline_sentence() or ""

    def improved(self, criterion: str | int = 0) -> Point | None:
        """The best plan in `criterion` among those that are no worse than the baseline in any.

        None if no such plan was found, which takes a breach or a run that was stopped.
        """
        position = self._owner._position(criterion)
        if position >= self._owner._answer.gain_count:
            return None
        return Point(self._owner._plan(f"improved:{position + 1}"), 0, self._owner)

    def __str__(self) -> str:
        return "\n".join([repr(self), self.sentence, *map(str, self.breaches)])
