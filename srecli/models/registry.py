"""Every model by name, and the groups that --models accepts."""

import difflib
from collections.abc import Iterable

from srecli.errors import InputError
from srecli.models.base import Model
from srecli.models.brooks_motley import BrooksMotleyBinomial, BrooksMotleyPoisson
from srecli.models.combinations import RULES
from srecli.models.crow_amsaa import CrowAmsaa
from srecli.models.exponential import GoelOkumoto, MusaBasic
from srecli.models.extreme_value import Gompertz, LogExtremeMax, TruncatedExtremeMin, Weibull
from srecli.models.gamma import Gamma
from srecli.models.generalized_poisson import GeneralizedPoisson, GivenWeighting, SchickWolverton
from srecli.models.geometric import Geometric
from srecli.models.jelinski_moranda import JelinskiMoranda
from srecli.models.littlewood_verrall import LittlewoodVerrall
from srecli.models.logistic import InflectionS, LogLogistic
from srecli.models.musa_okumoto import MusaOkumoto
from srecli.models.normal import LogNormal, TruncatedNormal
from srecli.models.pareto import Pareto
from srecli.models.schneidewind import DropEarly, PoolEarly, Schneidewind
from srecli.models.yamada import Yamada
from srecli.options import require_choice

ALIASES = {"nhpp": GoelOkumoto.name}
_NOT_IN_SMERFS = {"times": Yamada.name, "counts": MusaOkumoto.name}


def smerfs_models(s: int | None = None, fix_probability: float = 1.0) -> list[Model]:
    return [
        GoelOkumoto(),
        MusaBasic(),
        MusaOkumoto(),
        Yamada(),
        JelinskiMoranda(),
        Geometric(),
        LittlewoodVerrall("littlewood-verrall-linear", 1),
        LittlewoodVerrall("littlewood-verrall-quadratic", 2),
        BrooksMotleyBinomial(fix_probability),
        BrooksMotleyPoisson(fix_probability),
        GeneralizedPoisson(),
        SchickWolverton(),
        Schneidewind(),
        DropEarly(s),
        PoolEarly(s),
    ]


def newer_models() -> list[Model]:
    return [
        CrowAmsaa(),
        Weibull(),
        Gamma(),
        Pareto(),
        InflectionS(),
        TruncatedNormal(),
        Gompertz(),
        TruncatedExtremeMin(),
        LogNormal(),
        LogLogistic(),
        LogExtremeMax(),
    ]


class _Models(dict[str, Model]):
    """Also holds, without listing them, the models whose name gives a parameter."""

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or GivenWeighting.named(str(name)) is not None

    def __missing__(self, name: str) -> Model:
        if model := GivenWeighting.named(name):
            return model
        raise KeyError(name)


def all_models(s: int | None = None, fix_probability: float = 1.0) -> dict[str, Model]:
    models = *smerfs_models(s, fix_probability), *newer_models()
    return _Models({model.name: model for model in models})


def select(wanted: str | Iterable[str], kind: str, *, combining: bool = True) -> list[str]:
    """The names of the models and combinations that `wanted` stands for, on this kind of data."""
    models = all_models()
    applicable = [name for name, model in models.items() if kind in model.kinds]
    in_smerfs = {model.name for model in smerfs_models()} - {_NOT_IN_SMERFS[kind]}
    groups = {
        "all": [*applicable, *RULES] if combining else applicable,
        "smerfs": [name for name in applicable if name in in_smerfs],
        "combined": list(RULES),
    }

    def model_name(word: str, also_known: Iterable[str] = ()) -> str:
        name = ALIASES.get(word.strip(), word.strip())
        if name not in models:
            raise _unknown(name, [*also_known, *applicable])
        return name

    names: list[str] = []
    for typed in wanted.split(",") if isinstance(wanted, str) else wanted:
        word = typed.strip().lower()
        if word in groups or word in RULES:
            names += groups.get(word, [word])
        elif ":" in word or "+" in word:
            rule, _, members = word.rpartition(":")
            require_choice("a combination's rule", rule or "elc", RULES)
            names.append(f"{rule or 'elc'}:{'+'.join(map(model_name, members.split('+')))}")
        else:
            names.append(model_name(word, [*groups, *RULES]))
    if not names:
        raise InputError("--models names no model", "Leave it out to use all of them")
    if not combining and (combined := [name for name in names if name not in models]):
        raise InputError(
            f"{combined[0]} combines other models' predictions, and has no parameters to fit",
            "Use it with rank, predict or decide",
        )
    return list(dict.fromkeys(names))


def _unknown(word: str, known: list[str]) -> InputError:
    close = [name for name in known if word and name.startswith(word)]
    close = close or difflib.get_close_matches(word, known, 2)
    return InputError(f"there is no model {word!r}", f"Choose among {', '.join(close or known)}")
