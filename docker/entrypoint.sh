#!/bin/sh
# The container's entry point, which also runs outside one: sets a node's secrets and threads, then runs `eigenpeel`.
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

# Nodes on one host would each take all of its cores. A node's own --threads stands.
if [ "${1:-}" = node ] && [ -n "${EIGENPEEL_NODES_ON_HOST:-}" ]; then
  share=$(($(nproc) / EIGENPEEL_NODES_ON_HOST))
  case " $*" in
    *" --threads"*) ;;
    *) set -- "$@" --threads "${EIGENPEEL_THREADS:-$((share > 0 ? share : 1))}" ;;
  esac
fi

exec eigenpeel "$@"
