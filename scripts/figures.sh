# shellcheck shell=bash
# What the scripts that measure cores and boards share. Source it from the project's root.

source scripts/tools.sh
source scripts/turns.sh
ecp5_tools

# SDI may name a program that is built already.
if [[ -z ${SDI:-} ]]; then
    cargo build --quiet --locked
    SDI=${CARGO_TARGET_DIR:-$PWD/target}/debug/sdi
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export SDI work

# recorded HEADING: the rows of cores under that heading of docs/figures.md, as CELL|CELL|...
recorded() {
    awk -v heading="$1" '
        /^#/ { inside = substr($0, index($0, " ") + 1) == heading }
        inside && /^\| `/ { gsub(/`|^\| | \|$/, ""); gsub(/ \| /, "|"); print; rows++ }
        END { exit !rows }' docs/figures.md
}

# exported 'ARGUMENTS': enters a new folder with that export as core.v, since these builds of the
# tools see only the folder that they run in.
exported() {
    local arguments
    read -ra arguments <<<"$1"
    cd "$(mktemp -d -p "$work")" || return
    "$SDI" export "${arguments[@]}" --name core --out - >core.v
}

# row 'ARGUMENTS' CELLS...: prints a row as docs/figures.md has it.
row() {
    local cells
    printf -v cells ' %s |' "${@:2}"
    echo "| \`$1\` |$cells"
}

# each FUNCTION: calls it with the cells of each row of the input, on all processors.
each() {
    export -f "${1?}" exported row
    xargs -d '\n' -n 1 -P "$(nproc)" bash -euo pipefail -c \
        "IFS='|' read -ra cells <<<\"\$1\"; $1 \"\${cells[@]}\"" -
}
