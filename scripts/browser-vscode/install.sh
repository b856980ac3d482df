#!/bin/sh
# Installs code-server, and the Node 24 that it needs, under this folder.
set -eu
cd "$(dirname "$0")"
here=$PWD

npm ci --ignore-scripts --loglevel=error --no-audit --no-fund
PATH=$here/node_modules/.bin:$PATH
case $(node --version) in
  v24.*) ;;
  *) echo "The browser VS Code needs Node 24, and npm has none for this platform. Install it, or VS Code." >&2
     exit 1 ;;
esac

# code-server's own install script compiles a dozen native modules. Editing needs none of them.
cd node_modules/code-server/lib/vscode
npm install --ignore-scripts --omit=dev --loglevel=error --no-audit --no-fund

# Output channels do need this one. Node's package holds the headers to compile it against.
node_root=$(node -p 'path.resolve(fs.realpathSync(process.execPath), "../..")')
JOBS=max npm_config_nodedir=$node_root npm rebuild @vscode/spdlog --ignore-scripts=false --loglevel=error ||
  echo "Without a C++ compiler, the browser VS Code works but its Output panel stays empty." >&2
