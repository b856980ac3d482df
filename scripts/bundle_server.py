"""Copies the server, and the packages it needs, into the extension.

The packages come from the environment that runs this, so the bundle holds the versions that the tests ran on.
Those must be the ones in constraints.txt.
"""

import shutil
import tomllib
from collections.abc import Iterable
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parent.parent
BUNDLE = ROOT / "vscode-extension" / "bundled"
LOCK = ROOT / "constraints.txt"

# One bundle serves every platform and Python. Without `regex`, which is compiled, parsimonious uses `re`.
LEFT_OUT = {"regex"}
COMPILED_SUFFIXES = {".so", ".pyd", ".dylib", ".dll"}
OLDEST_PYTHON = {"python_version": "3.11", "python_full_version": "3.11.0", "extra": ""}


def needed_packages(requirements: Iterable[str]) -> list[Distribution]:
    found: dict[str, Distribution] = {}
    pending = list(requirements)
    while pending:
        requirement = Requirement(pending.pop())
        name = canonicalize_name(requirement.name)
        applies = requirement.marker is None or requirement.marker.evaluate(OLDEST_PYTHON)
        if applies and name not in found and name not in LEFT_OUT:
            found[name] = distribution(name)
            pending += found[name].requires or []
    return [found[name] for name in sorted(found)]


def require_locked(packages: Iterable[Distribution], lock: str) -> None:
    pins = [Requirement(pin) for line in lock.splitlines() if (pin := line.partition("#")[0].strip())]
    locked = {f"{canonicalize_name(pin.name)}{pin.specifier}" for pin in pins}
    installed = {f"{canonicalize_name(package.name)}=={package.version}" for package in packages}
    if installed != locked:
        unlocked, missing = (
            ", ".join(sorted(it)) or "nothing" for it in (installed - locked, locked - installed)
        )
        raise SystemExit(
            f"The bundle would have {unlocked} where {LOCK.name} has {missing}. "
            f"Install with `--constraint {LOCK.name}`, or change that file."
        )


def copy_package(package: Distribution) -> None:
    for file in package.files or []:
        if file.suffix in COMPILED_SUFFIXES:
            raise SystemExit(f"{package.name} cannot be bundled: {file} is compiled for one platform")
        if file.parts[0] != ".." and not file.parts[0].endswith(".dist-info") and file.suffix != ".pyc":
            (BUNDLE / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file.locate(), BUNDLE / file)


def notice(package: Distribution) -> str:
    texts = [
        file.read_text(encoding="utf-8").strip()
        for file in package.files or []
        if file.parts[0].endswith(".dist-info") and file.name.upper().startswith(("LICEN", "NOTICE"))
    ]
    if not texts:
        raise SystemExit(f"{package.name} is bundled, but has no licence file")
    return "\n\n".join([f"===== {package.name} {package.version} =====", *texts]) + "\n"


def main() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    packages = needed_packages(project["project"]["dependencies"])
    require_locked(packages, LOCK.read_text(encoding="utf-8"))
    shutil.rmtree(BUNDLE, ignore_errors=True)
    for folder in project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]:
        shutil.copytree(
            ROOT / folder, BUNDLE / Path(folder).name, ignore=shutil.ignore_patterns("__pycache__")
        )
    for package in packages:
        copy_package(package)
    (BUNDLE / "NOTICES.txt").write_text("\n".join(map(notice, packages)), encoding="utf-8")


if __name__ == "__main__":
    main()
