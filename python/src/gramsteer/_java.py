"""Finds Java and the jars, and says what to install if they will not do."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from ._errors import JavaError, warn

OLDEST_JAVA = 17
INSTALL = (
    f"Gramsteer needs a Java runtime, {OLDEST_JAVA} or later. Install one, as with 'apt install default-jre-headless', "
    "'brew install --cask temurin' or 'conda install -c conda-forge openjdk', or set JAVA_HOME to one"
)

OPTIONS = [
    # Java's own remarks would go to standard output, which carries the replies.
    "-Xlog:disable",
    "-Xlog:all=warning:stderr",
    "-XX:+DisplayVMOutputToStderr",
    "-XX:-UsePerfData",
    "-Dfile.encoding=UTF-8",
    # As in the command's launcher, the compiler copies less code, and leaves out what is only warm.
    "-XX:InlineSmallCode=500",
    "-XX:Tier4BackEdgeThreshold=400000",
    "-XX:Tier4InvocationThreshold=15000",
    "-XX:Tier4MinInvocationThreshold=2000",
    "-XX:Tier4CompileThreshold=40000",
    # Much of a quick solve runs once, and would be interpreted for its first hundreds of calls.
    "-XX:Tier3InvocationThreshold=40",
    "-XX:Tier3MinInvocationThreshold=20",
    "-XX:Tier3CompileThreshold=400",
    "-XX:Tier3BackEdgeThreshold=5000",
    "-XX:Tier0InvokeNotifyFreqLog=5",
    # From Java 24 on, the readers of some compressed files would warn of their use of sun.misc.Unsafe.
    "-Dsun.misc.unsafe.memory.access=allow",
    # This lets the simd backend load the Vector API when it needs it.
    "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
]

# ND4J calls native code, and Spark reaches into these packages.
PLUGIN_OPTIONS = ["--enable-native-access=ALL-UNNAMED"] + [
    f"--add-opens=java.base/{package}=ALL-UNNAMED"
    for package in "java.lang java.lang.invoke java.lang.reflect java.io java.net java.nio java.util "
    "java.util.concurrent java.util.concurrent.atomic jdk.internal.ref sun.nio.ch sun.nio.cs sun.util.calendar".split()
]


def command() -> list[str]:
    """Returns the command line of the Java process. It reads the same environment variables as ./gramsteer."""
    plugins = _plugins()
    own = shlex.split(os.environ.get("GRAMSTEER_OPTS", ""), posix=os.name == "posix")
    given = own + [os.environ.get(name, "") for name in ("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")]
    collector = [] if re.search(r"-XX:\+Use\w+GC\b", " ".join(given)) else ["-XX:+UseSerialGC"]
    options = OPTIONS + collector + (PLUGIN_OPTIONS if plugins else []) + own
    return [_executable(), *options, "-cp", os.pathsep.join([_jar(), *plugins]), "org.gramsteer.cli.PythonMain"]


def environment() -> dict[str, str]:
    """Returns Python's environment, but never with the C locale, under which Java opens no file with an accent."""
    variables = dict(os.environ)
    if (variables.get("LC_ALL") or variables.get("LC_CTYPE") or variables.get("LANG") or "C") in ("C", "POSIX"):
        variables["LC_ALL"] = "C.UTF-8"
    return variables


def failure_to_start(java: str, said: str) -> JavaError:
    """Explains a process that ended before it was ready. Only now is the version asked for, which takes time."""
    try:
        answer = subprocess.run([java, "-version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=30)
        version = re.search(rb'version "(?:1\.)?(\d+)', answer.stderr + answer.stdout)
    except (OSError, subprocess.TimeoutExpired):
        version = None
    if version is None:
        return JavaError(f"{java} does not run. {INSTALL}.\n{said}".strip())
    if int(version[1]) < OLDEST_JAVA:
        return JavaError(f"{java} is Java {int(version[1])}. {INSTALL}")
    return JavaError(f"{java} could not start Gramsteer:\n{said}")


def _executable() -> str:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        lack = f"JAVA_HOME is {home}, which has no bin/java" if home else "there is no java on the PATH"
        raise JavaError(f"{lack}. {INSTALL}")
    return java


def _jar() -> str:
    """Returns the jar in the wheel or, for sources that run from a checkout, the one that ./gramsteer builds."""
    package = Path(__file__).resolve().parent
    for folder in (package / "lib", package / "../../../cli/target/launcher/lib"):
        if (folder / "gramsteer-cli.jar").is_file():
            return os.path.normpath(folder / "gramsteer-cli.jar")
    raise JavaError(f"{package} has no jars. Install the package with pip; in a checkout, run './gramsteer list' once")


def _plugins() -> list[str]:
    patterns = []
    for folder in filter(None, os.environ.get("GRAMSTEER_PLUGINS", "").split(os.pathsep)):
        if os.path.isdir(folder):
            patterns.append(os.path.join(folder, "*"))
        else:
            warn(f"GRAMSTEER_PLUGINS names {folder}, which is not a folder")
    return patterns
