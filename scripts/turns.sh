# shellcheck shell=bash
# Shares long lists of cases among several runs.

# in_turn STEP: one in STEP of the input's lines. SDI_TURN is a number that chooses which, so that
# STEP turns in a row take them all. A list shorter than STEP gives one line. Without SDI_TURN,
# every line is taken.
in_turn() {
    awk -v step="$1" -v turn="${SDI_TURN:-}" '
        { lines[NR - 1] = $0 }
        END {
            step = turn == "" || !NR ? 1 : step < NR ? step : NR
            for (at = turn % step; at < NR; at += step) print lines[at]
        }'
}
