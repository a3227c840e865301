"""Returns checked by Arelle against a stand-in for EIOPA's taxonomy.

    python -m tests.arelle [EXAMPLE:MODULE:VERSION ...]

With no argument it checks the annual and quarterly returns of both examples in both versions.
"""

import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from app.filing.xbrl.export import xbrl_export
from tests.reference import shared
from tests.template_closings import example_return

# Arelle's plug-in holds the filing rules of 2015, which warn of every ratio above 100 %.
OUTDATED = ("EIOPA.3.2.b",)


@dataclass
class Verdict:
    errors: list[str]
    warnings: list[str]
    evaluated: int  # rules that were run on at least one fact

    def codes(self):
        return {re.match(r"\[(?:message:)?([^\]]*)", line)[1] for line in self.errors}


def checked(content, version):
    """Arelle exits with 0 on a faulty file, so only its log tells."""
    with tempfile.TemporaryDirectory() as folder:
        instance, log = Path(folder, "return.xbrl"), Path(folder, "log.txt")
        instance.write_bytes(bytes(content))
        arguments = {
            "--internetConnectivity": "offline",
            "--packages": shared(f"law/xbrl/stand-in-taxonomy-{version}.zip"),
            "--file": instance,
            "--plugins": "validate/EBA",
            "--disclosureSystem": "eiopa",
            "--logFile": log,
            "--logFormat": "[%(messageCode)s] %(levelname)s %(message)s",
            "--xdgConfigHome": folder,
        }
        flags = ["--disablePersistentConfig", "--validate", "--formulaAsserResultCounts"]
        listed = [str(word) for pair in arguments.items() for word in pair]
        subprocess.run([sys.executable, "-m", "arelle.CntlrCmdLine", *flags, *listed], check=True, capture_output=True)
        lines = [one for one in log.read_text("utf-8").splitlines() if not any(code in one for code in OUTDATED)]
    counts = (re.search(r"evaluations : (\d+) satisfied, (\d+) not", line) for line in lines)
    return Verdict(
        [line for line in lines if re.match(r"\[[^\]]*\] (ERROR|CRITICAL|INCONSISTENCY)", line)],
        [line for line in lines if re.match(r"\[[^\]]*\] WARNING", line)],
        sum(int(found[1]) + int(found[2]) > 0 for found in counts if found),
    )


def main(cases):
    every = product(("mutual", "health"), ("qrs", "ars"), ("2.8.2", "2.10.0"))
    is_sound = True
    for name, module, version in [case.split(":") for case in cases] or every:
        verdict = checked(xbrl_export(example_return(name, module, version)), version)
        counts = f"{verdict.evaluated} rules evaluated, {len(verdict.errors)} errors, {len(verdict.warnings)} warnings"
        print(f"{name} {module} {version}: {counts}", *verdict.errors, *verdict.warnings, sep="\n  ", flush=True)
        is_sound &= not verdict.errors and verdict.evaluated > 100
    return 0 if is_sound else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
