"""Fuzzes the parser, both passes of the analysis and the formatter with atheris. See README.md."""

import re
import sys
import traceback
from hashlib import sha1
from pathlib import Path
from random import Random

import atheris

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

with atheris.instrument_imports(include=["jeopardy_core"]):
    from jeopardy_core.syntax.scan import split
    from jeopardy_core.syntax.source import SourceError, decode
    from tests.shipped import PROGRAMS
    from tests.syntax.mutations import damaged, relaid, varied
    from tests.syntax.properties import check_all

CORPUS = ROOT / "fuzz" / "corpus"
FINDINGS = ROOT / "fuzz" / "findings"
LONGEST_INPUT = 500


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
    """The first inputs: each function of the examples with what it uses, if that is short enough."""
    for path in [*PROGRAMS, ROOT / "tests/syntax/program.jeo"]:
        declarations = [re.sub(" +", " ", each) for each in split(path.read_text(encoding="utf-8")).texts]
        for number, declaration in enumerate(declarations):
            code = "\n".join(with_all_it_uses(declaration, declarations))
            for semantics in ["invertible", "reversible"][: 1 + (number % 4 == 0)]:
                data = f"-- semantics: {semantics}\n{code}\n".encode()
                if len(data) <= LONGEST_INPUT:
                    (CORPUS / sha1(data).hexdigest()).write_bytes(data)


def with_all_it_uses(declaration, declarations):
    def defines(text):
        return set(re.findall(r"(?:^data |\[)([\w-]+)" if text.startswith("data ") else r"^[\w-]+", text))

    chosen = [declaration]
    for text in chosen:
        words = set(re.findall(r"[\w-]+", text))
        chosen += [each for each in declarations if each not in chosen and defines(each) & words]
    return [each for each in declarations if each in chosen]


def main():
    CORPUS.mkdir(exist_ok=True)
    FINDINGS.mkdir(exist_ok=True)
    sow()
    defaults = [f"-max_len={LONGEST_INPUT}", "-timeout=120", f"-artifact_prefix={FINDINGS}/"]
    atheris.Setup([sys.argv[0], *defaults, *sys.argv[1:], str(CORPUS)], try_input, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
