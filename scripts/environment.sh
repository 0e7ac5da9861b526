# Sourced by the other scripts: installs what is missing, then lets QGIS see .venv and run without a screen.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
"$root/scripts/setup"
export PATH="$root/.venv/bin:$PATH"
export QT_QPA_PLATFORM=offscreen
