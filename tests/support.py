"""What the test modules share: paths, running zgc, and a scratch folder for each test."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ZGC = Path(os.environ.get("ZGC", ROOT / "build" / "zgc")).resolve()
ENGINES = ("auto", "chart", "stream", "logspace")
STRICT_C99 = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]
SANITIZE = ["-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


def call(*command, stdin=b"", timeout=300, **options):
    """Runs a command, and returns its result with stdout and stderr as text."""
    done = subprocess.run([str(word) for word in command], input=stdin, capture_output=True, timeout=timeout, **options)
    done.stdout = done.stdout.decode(errors="surrogateescape")
    done.stderr = done.stderr.decode(errors="surrogateescape")
    return done


def zgc(*arguments, **options):
    return call(ZGC, *arguments, **options)


def as_bytes(text):
    return text if isinstance(text, bytes) else text.encode("utf-8", "surrogateescape")


class Case(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(as_bytes(content))
        return path

    def succeed(self, *command, **options):
        done = call(*command, **options)
        self.assertEqual(done.returncode, 0, f"{command}\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
        return done

    def compile(self, spec, *flags, cflags=("-O1",), cc="cc"):
        """Generates a recognizer with a main, and returns the program."""
        source, program = self.folder / "recog.c", self.folder / "recog"
        self.succeed(ZGC, spec, *flags, "--main", "-o", source)
        self.succeed(cc, *STRICT_C99, *cflags, source, "-o", program)
        return program

    def verdicts(self, command, inputs):
        """The first word that a command such as [ZGC, "run", spec] prints for each input."""
        files = [self.write(f"input-{i}", text) for i, text in enumerate(inputs)]
        done = call(*command, *files)
        self.assertIn(done.returncode, (0, 1, 3), done.stderr[-2000:])
        words = [line.split()[0] for line in done.stdout.split("\n") if line]
        self.assertEqual(len(words), len(inputs), done.stderr[-2000:])
        return words

    def assert_language(self, command, accept, reject):
        inputs = [*accept, *reject]
        wanted = ["accept"] * len(accept) + ["reject"] * len(reject)
        got = self.verdicts(command, inputs)
        self.assertEqual([(text[:80], word) for text, word, want in zip(inputs, got, wanted) if word != want], [])
