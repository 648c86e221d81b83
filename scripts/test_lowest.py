"""Run the tests on the lowest versions that pyproject.toml allows stbl's own dependencies."""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]

if __name__ == "__main__":
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        python = Path(folder, "Scripts" if sys.platform == "win32" else "bin", "python")
        lowest = [need.replace(">=", "==") for need in needs]
        subprocess.run([python, "-m", "pip", "install", "--quiet", f"{ROOT}[test]", *lowest], check=True)
        sys.exit(subprocess.run([python, "-m", "pytest", "-n", "auto"], cwd=ROOT).returncode)
