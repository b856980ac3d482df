#!/bin/sh
# Usage: code-server.sh PROFILE ARGUMENT...
# Runs code-server with all that it stores, its generated password too, in the folder PROFILE.
set -eu
modules=$(cd "$(dirname "$0")" && pwd)/node_modules
profile=$1
shift

# The file holds the password.
mkdir -p "$profile"
chmod 700 "$profile"

export PATH="$modules/.bin:$PATH" XDG_DATA_HOME="$profile/xdg" EXTENSIONS_GALLERY='{}' VSCODE_CLI=1
# These would replace the generated password, or hand the arguments to another running editor.
unset PASSWORD HASHED_PASSWORD VSCODE_IPC_HOOK_CLI

exec node "$modules/code-server/out/node/entry.js" \
  --config "$profile/config.yaml" --user-data-dir "$profile/data" --extensions-dir "$profile/extensions" \
  --auth password --disable-telemetry --disable-update-check --disable-getting-started-override --disable-proxy \
  "$@"
