"""The real server, plus requests through which a test reads its buffer or plants a fault."""

import pkgutil
from typing import Any

from jeopardy_server import main
from jeopardy_server.registry import feature


@feature("test/text")
def text(workspace: Any, params: Any):
    return workspace.document(params["uri"]).text.source


@feature("test/failOnce")
def fail_once(workspace: Any, params: Any):
    owner, name = pkgutil.resolve_name(params["owner"]), params["name"]
    original = getattr(owner, name)

    def fail(*arguments, **keywords):
        setattr(owner, name, original)
        raise RuntimeError("a planted fault")

    setattr(owner, name, fail)


main()
