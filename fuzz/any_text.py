"""Fuzzes the parser, both passes of the analysis and the formatter with atheris. See README.md."""

import sys
import traceback
from hashlib import sha1
from pathlib import Path
from random import Random

import atheris

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

with atheris.instrument_imports(include=["jeopardy_core"]):
    from jeopardy_core.syntax.source import SourceError, decode
    from tests.syntax.mutations import damaged, relaid, varied
    from tests.syntax.properties import check_all

CORPUS = ROOT / "fuzz" / "corpus"
FINDINGS = ROOT / "fuzz" / "findings"
LONGEST_INPUT = 1200


def try_input(data):
    try:
        text = decode(data, "input").text
    except SourceError:
        return
    try:
        check_all(text)
    except Exception as fault:
        keep(text, fault)


def keep(text, fault):
    """Goes on after a fault, so that one run finds many. The shortest input is kept for each place."""
    frame = traceback.extract_tb(fault.__traceback__)[-1]
    place = f"{Path(frame.filename).stem}-{sha1(f'{frame.line}{type(fault)}'.encode()).hexdigest()[:6]}"
    path, data = FINDINGS / f"{place}.jeo", text.encode()
    if not path.exists() or len(data) < path.stat().st_size:
        path.write_bytes(data)
        path.with_suffix(".txt").write_text("".join(traceback.format_exception(fault)), encoding="utf-8")


def mutate(data, max_size, seed):
    random = Random(seed)
    change = random.choice([None, None, damaged, damaged, damaged, varied, varied, varied, varied, relaid])
    if change is None:
        return atheris.Mutate(data, max_size)
    return change(data.decode(errors="replace"), random).encode()[:max_size]


def sow():
    """The examples, without their prose, as the first inputs."""
    for path in [*ROOT.glob("examples/*.jeo"), ROOT / "tests/syntax/program.jeo"]:
        lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
        code = "".join(line for line in lines if line.strip() and not line.startswith("--"))
        (CORPUS / path.name).write_text(code, encoding="utf-8")


def main():
    CORPUS.mkdir(exist_ok=True)
    FINDINGS.mkdir(exist_ok=True)
    sow()
    defaults = [f"-max_len={LONGEST_INPUT}", "-timeout=120", f"-artifact_prefix={FINDINGS}/"]
    atheris.Setup([sys.argv[0], *defaults, *sys.argv[1:], str(CORPUS)], try_input, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
