#!/bin/sh
# Copied to target/tools/code-server: runs code-server with the Node that its native modules were built for.
here=$(dirname "$0")
exec "$here"/../node/node_modules/node-linux-*/bin/node "$here/node_modules/code-server/out/node/entry.js" "$@"
