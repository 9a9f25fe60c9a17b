"""A short seeded run of the recognizers' fuzzer."""
import os

from recognizers import needs
from support import ROOT, ZGC, Case


class FuzzRecognizers(Case):
    @needs("clang")
    def test_seeded_run(self):
        settings = {"ZGC": str(ZGC), "FUZZ_FOLDER": str(self.folder), "FUZZ_SPECS": "samples/formats/bencode.zg"}
        done = self.succeed(ROOT / "tests" / "fuzz" / "recognizers.sh", 0, "-seed=1", "-runs=3000",
                            env=os.environ | settings)
        self.assertIn("Done 3000 runs", done.stderr)
