"""Puts the sample filings into the package, for `serve --samples`. All else is in pyproject.toml."""

from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithSamples(build_py):
    def run(self):
        super().run()
        for sample in Path("filings").rglob("*.pdf"):
            target = Path(self.build_lib, "ruletrail", "samples", sample.relative_to("filings"))
            self.mkpath(str(target.parent))
            self.copy_file(str(sample), str(target))


setup(cmdclass={"build_py": BuildWithSamples})
