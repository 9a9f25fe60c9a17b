"""A short seeded run of the readers' fuzzer."""
import os
import shutil
import unittest

from support import ROOT, Case


@unittest.skipUnless(shutil.which("clang"), "libFuzzer comes with clang")
class FuzzReaders(Case):
    def test_seeded_run(self):
        done = self.succeed(ROOT / "tests" / "fuzz" / "readers.sh", 0, "-seed=1", "-runs=10000",
                            env=os.environ | {"FUZZ_FOLDER": str(self.folder)})
        self.assertIn("Done 10000 runs", done.stderr)
