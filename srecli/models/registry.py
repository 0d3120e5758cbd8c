"""Every model by name, and the groups that --models accepts."""

import difflib
from collections.abc import Iterable

from srecli.errors import InputError
from srecli.models.base import Model
from srecli.models.brooks_motley import BrooksMotleyBinomial, BrooksMotleyPoisson
from srecli.models.crow_amsaa import CrowAmsaa
from srecli.models.exponential import GoelOkumoto, MusaBasic
from srecli.models.extreme_value import Gompertz, LogExtremeMax, TruncatedExtremeMin, Weibull
from srecli.models.gamma import Gamma
from srecli.models.generalized_poisson import GeneralizedPoisson, SchickWolverton
from srecli.models.geometric import Geometric
from srecli.models.jelinski_moranda import JelinskiMoranda
from srecli.models.littlewood_verrall import LittlewoodVerrall
from srecli.models.logistic import InflectionS, LogLogistic
from srecli.models.musa_okumoto import MusaOkumoto
from srecli.models.normal import LogNormal, TruncatedNormal
from srecli.models.pareto import Pareto
from srecli.models.schneidewind import DropEarly, PoolEarly, Schneidewind
from srecli.models.yamada import Yamada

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


def all_models(s: int | None = None, fix_probability: float = 1.0) -> dict[str, Model]:
    return {model.name: model for model in (*smerfs_models(s, fix_probability), *newer_models())}


def select(wanted: str | Iterable[str], kind: str) -> list[str]:
    """The model names that `wanted` stands for, on this kind of data."""
    models = all_models()
    applicable = [name for name, model in models.items() if kind in model.kinds]
    groups = {
        "all": applicable,
        "smerfs": [
            model.name
            for model in smerfs_models()
            if kind in model.kinds and model.name != _NOT_IN_SMERFS[kind]
        ],
    }
    names: list[str] = []
    for word in wanted.split(",") if isinstance(wanted, str) else wanted:
        name = word.strip().lower()
        name = ALIASES.get(name, name)
        if name not in models and name not in groups:
            raise _unknown(word, [*groups, *applicable])
        names += groups.get(name, [name])
    if not names:
        raise InputError("--models names no model", "Leave it out to use all of them")
    return list(dict.fromkeys(names))


def _unknown(word: str, known: list[str]) -> InputError:
    close = [name for name in known if word.strip() and name.startswith(word.strip().lower())]
    close = close or difflib.get_close_matches(word.lower(), known, 2)
    return InputError(f"there is no model {word!r}", f"Choose among {', '.join(close or known)}")
