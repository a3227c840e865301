# shellcheck shell=bash
# What the two proofs share. Each runs on a screen of its own, and stops at its first failure.
set -euo pipefail

if [ -z "${MARGELLE_PROOF_SCREEN:-}" ]; then
    MARGELLE_PROOF_SCREEN=1 exec xvfb-run --auto-servernum --server-args="-screen 0 1366x768x24 -noreset" "$0" "$@"
fi
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND"' ERR
export LC_ALL=C.UTF-8
root=$(cd "$(dirname "$0")/.." && pwd)
pictures=$root/build/proof
mkdir -p "$pictures"
# Only a window manager draws a title bar and maximises. It ends with the screen.
command -v openbox >/dev/null
(openbox &>/dev/null &)

# prove TITLE COMMAND...
prove() {
    if "${@:2}"; then
        echo "ok     $1"
    else
        echo "FAILED $1"
        exit 1
    fi
}

equal() {
    [ "$1" = "$2" ] || { printf 'Found:\n%s\nExpected:\n%s\n' "$1" "$2" && false; }
}

# passes REPORT COMMAND...: the self-test's last line, or all that it said if it fails.
passes() {
    if "${@:2}" self-test >"$1" 2>&1; then tail -n 1 "$1"; else cat "$1" && false; fi
}

# Within a minute.
window_shows() {
    timeout 60 xdotool search --sync --onlyvisible --name "$1" >/dev/null
}

photograph() {
    sleep 5 # the figures follow the window
    import -window root "$pictures/$1.png"
    echo "       see $pictures/$1.png"
}
