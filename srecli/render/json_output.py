"""Strict JSON: anything that is not a finite number becomes null."""

import datetime
import json
import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from srecli.analysis.on_demand import on_demand_names

SCHEMA = 1


def plain(value: Any) -> Any:
    """Dictionaries, lists and scalars only. A dataclass gives the fields that its repr shows."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        if not math.isfinite(value):
            return None
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if isinstance(value, datetime.date):
        return value.isoformat()
    kind: type = type(value)
    if is_dataclass(value):
        names = *(f.name for f in fields(value) if f.repr), *on_demand_names(kind)
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value


def to_json(command: str, content: Mapping[str, Any]) -> str:
    document = {"schema": SCHEMA, "command": command, **plain(content)}
    return json.dumps(document, indent=2, allow_nan=False) + "\n"
