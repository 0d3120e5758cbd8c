"""Parts of a result that take time, and are worked out only if someone reads them."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any, TypeVar

import numpy as np

Value = TypeVar("Value")


class on_demand(cached_property[Value]):
    """A cached property that counts as a field of its result, and so is a key of the JSON."""

    def __init__(self, function: Callable[[Any], Value]) -> None:
        super().__init__(np.errstate(all="ignore")(function))


def on_demand_names(kind: type) -> tuple[str, ...]:
    return _names_in(kind)


@cache
def _names_in(kind: type) -> tuple[str, ...]:
    members = (member for base in reversed(kind.__mro__) for member in vars(base).items())
    return tuple(name for name, member in members if isinstance(member, on_demand))
