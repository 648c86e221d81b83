"""Compile the core into the wheel, with the system's compiler or, where there is none, with ziglang from PyPI.

Run as a script it rebuilds the core of a checkout: python hatch_build.py [compiler flags]
STBL_KERNELS names another folder to build into, which stbl then loads from.
"""

import os
import platform
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from functools import cache
from pathlib import Path

CORE = Path(__file__).parent / "src" / "stbl" / "core"
ZIG_REQUIREMENT = "ziglang>=0.13"
# scripts/build_wheels.py sets this to "ZIG-TARGET WHEEL-TAG" to build for another platform.
CROSS = os.environ.get("STBL_CROSS", "").split()
FLAGS = ["-std=c11", "-O3", "-shared", "-fPIC", "-fvisibility=hidden", "-fno-math-errno", "-fno-trapping-math"]
FLAGS += ["-ffp-contract=fast", "-fno-stack-protector"]
# x86 gets a second build for processors with AVX2, which is picked when the core is loaded.
WIDE_VECTORS = ["-mavx2", "-mfma"]


@cache
def system_compiler() -> list[str] | None:
    """One that builds a shared library here and now: a compiler on the path may be a stub, or lack its linker."""
    if CROSS or sys.platform == "win32":
        return None
    for command in filter(None, (os.environ.get("CC"), "cc", "gcc", "clang")):
        words = shlex.split(command)
        with tempfile.TemporaryDirectory() as folder:
            trial = [*words, *FLAGS, str(CORE / "c" / "processor.c"), "-o", os.path.join(folder, "trial")]
            if shutil.which(words[0]) and subprocess.run(trial, capture_output=True).returncode == 0:
                return words
    return None


def _zig(system: str, machine: str) -> list[str]:
    import ziglang

    # A named target keeps the build from using what only this processor has.
    target = CROSS[0] if CROSS else f"{machine}-{system}{'' if system == 'macos' else '-gnu'}"
    bare = ["-nostdlib", "-ffreestanding", "-rtlib=compiler-rt"] if system == "windows" else []
    return [str(Path(ziglang.__file__).with_name("zig")), "cc", "-target", target, "-s", *bare]


def compile_core(folder: Path, extra: list[str]) -> list[Path]:
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")
    machine = {"amd64": "x86_64", "arm64": "aarch64"}.get(platform.machine().lower(), platform.machine())
    if CROSS:
        machine, system = CROSS[0].split("-")[:2]
    compiler = system_compiler() or _zig(system, machine)
    suffix = {"windows": ".dll", "macos": ".dylib"}.get(system, ".so")
    builds = {"kernels": [], **({"kernels_avx2": WIDE_VECTORS} if machine == "x86_64" else {})}
    sources = sorted(map(str, (CORE / "c").glob("*.c")))
    # The "lib" keeps Python from taking the file for a module of its own.
    libraries = [folder / f"lib{name}{suffix}" for name in builds]
    running = [
        subprocess.Popen([*compiler, *FLAGS, *flags, *extra, *sources, "-o", str(library)])
        for library, flags in zip(libraries, builds.values(), strict=True)
    ]
    if any([process.wait() for process in running]):  # noqa: C419  # every one is waited for
        raise RuntimeError(f"the core of stbl did not compile with {compiler[0]}; set CC to a working C compiler")
    return libraries


if __name__ == "__main__":
    compile_core(Path(os.environ.get("STBL_KERNELS", CORE)), sys.argv[1:])
else:
    from hatchling.builders.hooks.plugin.interface import BuildHookInterface

    class CompileCore(BuildHookInterface):
        def dependencies(self) -> list[str]:
            return [] if system_compiler() else [ZIG_REQUIREMENT]

        def initialize(self, version: str, build_data: dict) -> None:
            if version == "editable":
                compile_core(CORE, [])
                return
            self._scratch = tempfile.TemporaryDirectory()
            for library in compile_core(Path(self._scratch.name), []):
                build_data["force_include"][str(library)] = f"stbl/core/{library.name}"
            own = sysconfig.get_platform().replace("-", "_").replace(".", "_")
            build_data["pure_python"] = False
            build_data["tag"] = f"py3-none-{CROSS[1] if CROSS else own.replace('universal2', platform.machine())}"
