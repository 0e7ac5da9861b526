# Sourced by the other scripts: installs what is missing, then lets QGIS see .venv and run without a screen.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
"$root/scripts/setup"
export PATH="$root/.venv/bin:$PATH"
export QT_QPA_PLATFORM=offscreen
export XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-$root/.venv/run}"
mkdir -p -m 700 "$XDG_RUNTIME_DIR"
