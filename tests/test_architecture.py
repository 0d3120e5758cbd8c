import ast
from pathlib import Path

import srecli

PACKAGE = Path(srecli.__file__).parent
# Each may import those before it.
LAYERS = (
    *(
        "errors",
        "version",
        "limits",
        "declarations",
        "options",
        "files",
        "questions",
        "progress",
        "data",
        "wording",
        "formats",
        "trackers",
        "trackers",
        "models",
        "fitting",
    ),
    *(
        "ranking",
        "forecast",
        "analysis",
        "planning",
        "render",
        "api",
        "__init__",
        "cli",
        "__main__",
    ),
)


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for package, layer, *_ in (f"{name}.__init__".split(".") for name in names):
            if package == "srecli":
                yield layer


def test_imports_point_only_one_way():
    backwards = [
        f"{path.relative_to(PACKAGE)} imports {layer}"
        for path in PACKAGE.rglob("*.py")
        for own in [path.relative_to(PACKAGE).parts[0].removesuffix(".py")]
        for layer in imported_layers(path)
        if LAYERS.index(layer) > LAYERS.index(own)
    ]
    assert backwards == []
