import sys

from jeopardy_core.cli import main

sys.exit(main())
