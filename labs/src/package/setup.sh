#!/bin/bash
# Gradescope runs this once, as root, to build the image that submissions are marked in.
set -euo pipefail

# Installed if they are missing. Each is the name of both a command and its Ubuntu package.
tools=()
# Always installed.
packages=()

for tool in "${tools[@]}"; do
    command -v "$tool" >/dev/null || packages+=("$tool")
done
if ((${#packages[@]} > 0)); then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install --yes -- "${packages[@]}"
fi
