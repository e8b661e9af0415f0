# shellcheck shell=bash
# What the scripts in this folder share. Each sources it, and then runs in the repository's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# shellcheck disable=SC2034 # The scripts use it.
target="${CARGO_TARGET_DIR:-target}"

# The data sets that are not in the repository, if they have been put beside it.
# shellcheck disable=SC2034
outside_data=../shared/data

# Runs a command, after a heading with the time so far.
step() {
    printf '\n== [%d:%02d] %s\n' $((SECONDS / 60)) $((SECONDS % 60)) "$*"
    "$@"
}

install_debian_packages() {
    local as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update
    "${as_root[@]}" apt-get install -y "$@"
}

# Installs what Python's virtual environments and the packages that are built from source need.
install_build_tools() {
    command -v c++ >/dev/null || install_debian_packages g++
    python3 -c 'import ensurepip' 2>/dev/null || install_debian_packages python3-venv
}
