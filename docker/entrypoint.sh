#!/bin/sh
# The container's entry point, which also runs outside one: `eigenpeel`, after making a node's secrets if they are missing.
set -eu

if [ "${1:-}" = node ] && [ -n "${EIGENPEEL_SECRETS:-}" ]; then
  # All nodes start at once, on one volume. The first to get the lock makes the folder, which appears whole.
  (
    flock 9
    if [ ! -d "$EIGENPEEL_SECRETS" ]; then
      rm -rf "$EIGENPEEL_SECRETS.new"
      eigenpeel certs --out "$EIGENPEEL_SECRETS.new" >/dev/null
      mv "$EIGENPEEL_SECRETS.new" "$EIGENPEEL_SECRETS"
    fi
  ) 9>"$EIGENPEEL_SECRETS.lock"
fi

exec eigenpeel "$@"
