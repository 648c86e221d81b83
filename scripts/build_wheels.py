"""Build the sdist, and a wheel for each platform, into dist/. Needs: pip install build"""

import os
import subprocess
import sys
from pathlib import Path

# ziglang's target, and the wheel's tag.
PLATFORMS = (
    "x86_64-linux-gnu.2.17 manylinux2014_x86_64",
    "aarch64-linux-gnu.2.17 manylinux2014_aarch64",
    "x86_64-macos.11.0 macosx_11_0_x86_64",
    "aarch64-macos.11.0 macosx_11_0_arm64",
    "x86_64-windows-gnu win_amd64",
)

if __name__ == "__main__":
    build = [sys.executable, "-m", "build", Path(__file__).parents[1], *sys.argv[1:]]
    subprocess.run([*build, "--sdist"], check=True)
    for platform in PLATFORMS:
        subprocess.run([*build, "--wheel"], check=True, env={**os.environ, "STBL_CROSS": platform})
