"""What worked with the first release still works. When this fails, mend zgc: the files in released/ never change."""
import json
import os
import re
import shutil

from recognizers import RecognizerCase, needs
from support import ENGINES, ROOT, STRICT_C99, ZGC, call

RELEASED = ROOT / "tests" / "released"
SAMPLES = RELEASED / "samples"
# A byte that is not UTF-8 is written as a lone surrogate.
VERDICTS = json.loads((RELEASED / "verdicts.json").read_text(encoding="utf-8"))


def pattern_for(lines):
    """The reason for a reject may have more after it."""
    return "".join("(?s:.*)" if line == "..." else
                   re.escape(line).replace(r"\.\.\.", ".*") + "([:;] .*)?" * line.startswith("reject ") + "\n" for line in lines)


class Released(RecognizerCase):
    def test_samples_keep_their_verdicts(self):
        self.assertEqual({spec.relative_to(SAMPLES).as_posix() for spec in SAMPLES.rglob("*.zg")}, set(VERDICTS))
        for name, known in VERDICTS.items():
            for engine in ENGINES:
                with self.subTest(spec=name, engine=engine):
                    self.assert_language([ZGC, "run", SAMPLES / name, "--engine", engine], **known)

    def test_samples_keep_their_verdicts_when_compiled(self):
        for name, known in VERDICTS.items():
            with self.subTest(spec=name):
                self.assert_language([self.compile(SAMPLES / name, "--engine", "stream", cflags=["-O0"])], **known)

    def test_commands_and_flags(self):
        folder = shutil.copytree(RELEASED, self.folder / "released")
        (self.folder / "zgc").symlink_to(ZGC)
        settings = os.environ | {"PATH": f"{self.folder}:{os.environ['PATH']}"}
        transcript = re.sub(r"(?m)^(#.*)?\n", "", (RELEASED / "commands.txt").read_text(encoding="utf-8"))
        entries = re.split(r"(?m)^\$ ", transcript)[1:]
        self.assertTrue(entries)
        for command, status, *lines in map(str.splitlines, entries):
            with self.subTest(command=command):
                done = call("sh", "-c", command, cwd=folder, env=settings)
                self.assertEqual(done.returncode, int(status), done.stdout + done.stderr)
                self.assertRegex(done.stdout, rf"\A{pattern_for(lines)}\Z")

    @needs("arm-none-eabi-gcc", "qemu-arm")
    def test_its_firmware_still_fits_its_board(self):
        """With 2 KiB of stack. The program checks its own verdicts."""
        done = self.succeed(SAMPLES / "firmware" / "run", self.folder, env=os.environ | {"ZGC": str(ZGC), "CPU": "cortex-m0"})
        self.assertLess(int(re.search(r"stack used: (\d+)", done.stdout)[1]), 2048)

    @needs("c++")
    def test_a_program_written_against_its_header(self):
        sources = [self.generate(SAMPLES / "anbncn.zg", name="anbncn"),
                   self.generate(SAMPLES / "anbncn.zg", "--engine", "logspace", name="small"),
                   *(self.generate(RELEASED / "specs" / f"{name}.zg", name=name) for name in ("sums", "words"))]
        self.succeed("cc", *STRICT_C99, "-c", *sources, cwd=self.folder)
        objects = [source.with_suffix(".o") for source in sources]
        for compiler in (["cc", *STRICT_C99], ["c++", "-Wall", "-Wextra", "-Werror"]):
            with self.subTest(compiler=compiler[0]):
                self.succeed(*compiler, "-I.", RELEASED / "caller.c", *objects, "-o", "caller", cwd=self.folder)
                self.assertEqual(self.succeed(self.folder / "caller").stdout, "all kept\n")
