#!/bin/sh
# Usage: find-python.sh [MINOR]
# Prints the path of a Python 3.11 or later or, given MINOR, of a Python 3.MINOR. Fails if there is none.
if [ $# -eq 1 ]; then
  wanted="== (3, $1)"
  set -- "python3.$1" python3 "${PYENV_ROOT:-$HOME/.pyenv}/versions/3.$1".*/bin/python
else
  wanted=">= (3, 11)"
  set -- python3 python python3.15 python3.14 python3.13 python3.12 python3.11
fi
for python; do
  "$python" -c "import sys; assert sys.version_info[:2] $wanted; print(sys.executable)" 2>/dev/null && exit
done
echo "Found no Python $wanted. Install one from python.org or with your package manager." >&2
exit 1
