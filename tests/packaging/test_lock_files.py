import ast
import json
import re
import sys
import tomllib
from importlib.metadata import distribution

import pytest
from packaging.requirements import Requirement

from scripts.bundle_server import LOCK, require_locked
from tests.packaging.installed import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
DECLARED = {it.name: it.specifier for it in map(Requirement, PROJECT["project"]["dependencies"])}
PINS = [line for line in LOCK.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]


@pytest.mark.parametrize("folder", ["vscode-extension", "scripts/browser-vscode"])
def test_a_lock_file_ties_no_package_to_a_registry(folder):
    packages = json.loads((ROOT / folder / "package-lock.json").read_text(encoding="utf-8"))["packages"]
    assert len(packages) > 1
    assert [name for name, package in packages.items() if "resolved" in package] == []


def test_the_python_lock_has_only_exact_versions_that_the_project_allows():
    assert [pin for pin in PINS if not re.fullmatch(r"[\w-]+==[\d.]+", pin)] == []
    versions = dict(pin.split("==") for pin in PINS)
    assert [name for name, allowed in DECLARED.items() if versions[name] not in allowed] == []
    major, minor, _ = versions["pygls"].split(".")
    assert f"{major}.{int(minor) + 1}.0" not in DECLARED["pygls"]


@pytest.mark.parametrize("lock", ["", "pygls==0.1", "pygls>=3", "pygls=={}\nleft-over==1"])
def test_the_build_refuses_what_is_not_locked(lock):
    pygls = distribution("pygls")
    require_locked([pygls], f"# a comment\nPyGLS=={pygls.version}")
    with pytest.raises(SystemExit, match=r"constraints\.txt has"):
        require_locked([pygls], lock.format(pygls.version))


def test_the_declared_packages_are_those_that_are_imported():
    folders = [ROOT / it for it in PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]]
    imported = set()
    for file in [file for folder in folders for file in folder.rglob("*.py")]:
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [it.name for it in node.names]
                imported |= {name.partition(".")[0] for name in names}
    assert imported - sys.stdlib_module_names - {it.name for it in folders} == DECLARED.keys()
