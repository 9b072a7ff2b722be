"""No modules import each other in a circle, in the Python package or in any crate."""

import ast
import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

CRATES = Path(__file__).parents[2]
# The library's top-level modules. Each imports only from those before it.
LIBRARY_ORDER = [
    *("error", "control", "halt", "num", "model", "outcome", "verify", "graph", "reduce"),
    *("simplex", "lp", "objective_space", "mip", "method", "decide"),
]


def circle(imports):
    """Modules that import each other in a circle, if any do."""
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return None


def python_imports(package):
    """What each module imports of its package, also inside functions and for type checking."""
    modules = {path.stem: path for path in [*package.glob("*.pyi"), *package.glob("*.py")]}
    imports = defaultdict(set)
    for name, path in modules.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if not isinstance(node, ast.Import | ast.ImportFrom):
                continue
            origin = [package.name] * getattr(node, "level", 0) + [getattr(node, "module", None)]
            for alias in node.names:
                root, first, *_ = [*".".join(filter(None, [*origin, alias.name])).split("."), ""]
                if root == package.name:
                    imports[name].add(first if first in modules else "__init__")
    return imports


def rust_code(path):
    """A file without its comments, strings and unit tests."""
    literal = r"""//[^\n]*|\br(#*)".*?"\1|"(?:\\.|[^"\\])*"|'\\?"'"""
    code = re.sub(literal, " ", path.read_text(encoding="utf-8"), flags=re.S)
    return re.sub(r"^#\[cfg\(test\)\]\n(?:pub\S* )?mod \w+ \{.*?^\}", "", code, flags=re.S | re.M)


def use_paths(tree):
    """The name and the path of everything that a `use` tree imports."""
    while group := re.search(r"((?:\w+::)*)\{([^{}]*)\}", tree):
        items = (group[1] + item.strip() for item in group[2].split(",") if item.strip())
        tree = tree[: group.start()] + ",".join(items) + tree[group.end() :]
    for item in filter(str.strip, tree.split(",")):
        path, _, alias = item.strip().removesuffix("::self").partition(" as ")
        yield alias or path.rpartition("::")[2], tuple(path.split("::"))


def rust_imports(source):
    """What each module imports of its siblings; a folder imports what its files do. The root is `crate`."""
    files = {path.relative_to(source).with_suffix("").parts: path for path in source.rglob("*.rs")}
    code = {
        parts[:-1] if parts[-1] == "mod" or parts == ("lib",) else parts: rust_code(path)
        for parts, path in files.items()
        if parts != ("main",) and "tests" not in parts
    }
    uses = {
        module: [item for tree in re.findall(r"\buse ([^;]+);", text) for item in use_paths(tree)]
        for module, text in code.items()
    }

    def home(module, path):
        """The module that defines what `path` means in `module`, following re-exports."""
        for at, name in enumerate(path):
            if name in ("crate", "super", "self"):
                module = {"crate": (), "super": module[:-1], "self": module}[name]
            elif (*module, name) in code:
                module = (*module, name)
            elif at > 0 and name in dict(uses[module]):
                return home(module, dict(uses[module])[name])
            else:
                is_own = at > 0 and (module or re.search(rf"\b(struct|enum|trait|type|fn|const) {name}\b", code[()]))
                return module if is_own else None
        return module

    imports = defaultdict(set)
    for module, text in code.items():
        inline = re.findall(r"(?<!\(in )\b(?:crate|super)(?:::\w+)+\b(?!::)", text)
        for path in [*(path for _, path in uses[module]), *(tuple(path.split("::")) for path in inline)]:
            target = home(module, path)
            if target == () != module:
                imports[module[0]].add("crate")
                imports["crate"].add(module[0])
            fork = next(
                (at for at, pair in enumerate(zip(module, target or (), strict=False)) if len(set(pair)) > 1), None
            )
            if fork is not None:
                imports["::".join(module[: fork + 1])].add("::".join(target[: fork + 1]))
    return imports


def test_the_python_package_has_no_circle():
    imports = python_imports(CRATES / "flowfront-py/python/flowfront")
    assert "_point" in imports["_result"]
    assert circle(imports) is None


@pytest.mark.parametrize("crate", ["flowfront-io", "flowfront-cli", "flowfront-py"])
def test_a_crate_has_no_circle(crate):
    imports = rust_imports(CRATES / crate / "src")
    assert len(imports) > 3
    assert circle(imports) is None


def test_the_librarys_folders_import_only_from_those_before_them():
    imports = rust_imports(CRATES / "flowfront/src")
    top = {module: others for module, others in imports.items() if "::" not in module}
    assert "model" in top["method"]
    assert set(top).union(*top.values()) <= set(LIBRARY_ORDER)
    later = {module: others - set(LIBRARY_ORDER[: LIBRARY_ORDER.index(module)]) for module, others in top.items()}
    assert {module: others for module, others in later.items() if others} == {}


@pytest.mark.parametrize(
    "files",
    [
        {"a.py": "from . import b", "b.py": "if TYPE_CHECKING:\n    from .a import A"},
        {"a.py": "from .b import B", "b.py": "def f():\n    import {package}.a"},
        {"lib.rs": "pub use a::A;", "a.rs": "use crate::b::{B, C};", "b.rs": "use crate::{\n    A,\n};"},
        {"lib.rs": "", "a/mod.rs": "", "a/x.rs": "fn f() { super::super::b::g() }", "b.rs": "use crate::a::x;"},
        {"lib.rs": "", "a/mod.rs": "use y::Y;", "a/x.rs": "use super::Y;", "a/y.rs": "use super::x::{self, X};"},
        {"lib.rs": "struct Cli;", "a.rs": "use crate::Cli;"},
    ],
)
def test_a_circle_is_found(tmp_path, files):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text.replace("{package}", tmp_path.name))
    assert circle((rust_imports if "lib.rs" in files else python_imports)(tmp_path))
