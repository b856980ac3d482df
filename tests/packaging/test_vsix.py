import json
import os
import re
import sys
import tomllib
import zipfile

import pytest

from tests.packaging.installed import ROOT, assert_serves, run


@pytest.fixture(scope="module")
def vsix():
    run("make", "vsix", cwd=ROOT)
    return ROOT / "dist" / "jeopardy.vsix"


@pytest.fixture
def extension(vsix, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unpacked") / "Zoë's extensions"
    with zipfile.ZipFile(vsix) as archive:
        archive.extractall(folder)
    return folder / "extension"


def manifest(extension):
    return json.loads((extension / "package.json").read_text(encoding="utf-8"))


def test_it_holds_every_file_that_its_manifest_names(extension):
    named = re.findall(r'"([\w./-]+\.(?:json|js|png|md))"', json.dumps(manifest(extension)))
    assert "./dist/extension.js" in named
    assert [file for file in named if not (extension / file).is_file()] == []


def test_it_holds_nothing_that_depends_on_the_platform(extension):
    suffixes = {file.suffix for file in extension.rglob("*")}
    assert ".py" in suffixes
    assert not suffixes & {".so", ".pyd", ".pyc", ".node"}


def test_it_has_the_version_and_the_licence_of_the_project(extension):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert manifest(extension)["version"] == project["version"]
    assert (extension / "LICENSE.txt").read_bytes() == (ROOT / "LICENSE").read_bytes()


def test_the_notices_list_what_is_bundled(extension):
    shipped = "".join(file.read_text(encoding="utf-8") for file in extension.glob("*/NOTICES.txt"))
    listed = re.findall(r"^\| `(.+?)`", (ROOT / "NOTICES.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert sorted(re.findall(r"^===== (\S+) ", shipped, re.MULTILINE)) == sorted(listed)


def test_the_docs_list_every_command_and_setting(extension):
    docs = "".join((ROOT / "docs" / page).read_text(encoding="utf-8") for page in ("vscode.md", "editors.md"))
    contributes = manifest(extension)["contributes"]
    names = [command["title"] for command in contributes["commands"]]
    names += contributes["configuration"]["properties"]
    assert [name for name in names if name not in docs] == []


async def test_its_server_runs_whatever_the_user_and_the_workspace_have(extension, tmp_path):
    for name in ("attrs", "pygls", "parsimonious", "jeopardy_core", "json", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text(f"raise SystemExit('the wrong {name} was imported')")
    env = {**os.environ, "PYTHONPATH": str(tmp_path)}
    launch = [sys.executable, "-I", "-S", extension / "launch.py", tmp_path / "bytecode"]
    await assert_serves(*launch, cwd=tmp_path, env=env)
    assert list((extension / "bundled" / "lsprotocol").rglob("*.pyc")), "the next start would compile again"
