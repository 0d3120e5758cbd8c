"""One question, put to each group: the library's --group-by."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from srecli.api.display import Displayable
from srecli.api.reading import Data, Groups
from srecli.errors import InputError

if TYPE_CHECKING:
    from srecli.render.views.many import ManyView

Result = TypeVar("Result", bound=Displayable)


@dataclass(frozen=True, repr=False)
class GroupResults(Displayable, Generic[Result]):
    """A result for each group, and one for the whole product."""

    by: str
    groups: dict[str, Result]
    errors: dict[str, InputError]
    """The groups that could not be analysed. Each withholds a RELEASE."""
    whole: Result | InputError
    whole_counts: bool

    @property
    def verdict(self) -> str | None:
        """The worst of the groups'; None for results that have none."""
        return self._view().verdict

    def _view(self) -> "ManyView":
        from srecli.render.views.demonstrate import DemonstrationsView
        from srecli.render.views.many import ManyView

        views = {name: result._view() for name, result in self.groups.items()}
        whole = self.whole if isinstance(self.whole, InputError) else self.whole._view()
        many = ManyView({**views, **self.errors}, self.by, whole, whole_counts=self.whole_counts)
        return DemonstrationsView(many) if many.command == "demonstrate" else many


def by_group(
    function: Callable[..., Result], groups: Groups, *, whole: bool = False, **keywords: Any
) -> GroupResults[Result]:
    """Run `decide`, or another function of data, on each group and on the whole product.

    Args:
        function: Such as `srecli.decide`.
        groups: What `read_groups` returns.
        whole: The whole product must pass too.
        **keywords: Those of the function.
    """

    def result_of(data: Data | InputError) -> Result | InputError:
        try:
            return data if isinstance(data, InputError) else function(data, **keywords)
        except InputError as error:
            return error

    outcomes = {name: result_of(data) for name, data in groups.parts.items()}
    results = {name: each for name, each in outcomes.items() if not isinstance(each, InputError)}
    errors = {name: each for name, each in outcomes.items() if isinstance(each, InputError)}
    errors = groups.errors | errors
    if not results:
        raise next(iter(errors.values()))
    return GroupResults(groups.by, results, errors, result_of(groups.whole), whole)
