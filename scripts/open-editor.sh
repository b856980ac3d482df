#!/bin/sh
# Usage: open-editor.sh VSIX FILE
# Opens FILE and its folder in a browser VS Code that has the extension, on loopback and behind a password.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
code_server=$root/scripts/browser-vscode/code-server.sh
profile=$root/.cache/editor
port=${PORT:-8080}

"$code_server" "$profile" --log warn --install-extension "$1" --force
settings=$profile/data/User/settings.json
if [ ! -f "$settings" ]; then
  mkdir -p "$(dirname "$settings")"
  cp "$root/scripts/browser-vscode/settings.json" "$settings"
fi

cat <<END

VS Code is starting at http://127.0.0.1:$port/
Its password is $(sed -n 's/^password: *//p' "$profile/config.yaml")
Ctrl+C stops it. If the port is taken, choose another: make editor PORT=8081

END
export JEOPARDY_FIRST_FILE="$2"
exec "$code_server" "$profile" --log warn --bind-addr "127.0.0.1:$port" --disable-workspace-trust \
  --ignore-last-opened "$(dirname "$2")"
