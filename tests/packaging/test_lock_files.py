import json

import pytest

from tests.packaging.installed import ROOT


@pytest.mark.parametrize("folder", ["vscode-extension", "scripts/browser-vscode"])
def test_a_lock_file_ties_no_package_to_a_registry(folder):
    packages = json.loads((ROOT / folder / "package-lock.json").read_text(encoding="utf-8"))["packages"]
    assert len(packages) > 1
    assert [name for name, package in packages.items() if "resolved" in package] == []
