"""A run that fails leaves an existing output whole, and nothing else behind."""
import os
import resource
import signal
import subprocess
import unittest

from support import ZGC, Case, zgc


class OutputFiles(Case):
    def setUp(self):
        super().setUp()
        self.spec = self.write("spec.zg", "S : 'a' S 'b' | %empty ;")
        self.source, self.header = self.write("recog.c", "old source"), self.write("recog.h", "old header")

    def contents(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    def assert_refused(self, message, *arguments, **options):
        before = self.contents()
        done = zgc(*arguments, **options)
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertIn(message, done.stderr)
        self.assertEqual(self.contents(), before)

    def test_file_size_limit(self):
        for command in ([self.spec, "-d"], ["convert", self.spec, "--to", "cnf"], ["draw", self.spec]):
            self.assert_refused("File too large", *command, "-o", self.source,
                                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20)))

    def test_full_disk(self):
        self.assert_refused("No space left", self.spec, "-o", "/dev/full", "--header", self.header)
        self.assert_refused("No space left", self.spec, "-o", self.source, "--header", "/dev/full")

    def test_missing_folder(self):
        self.assert_refused("cannot write", self.spec, "-o", self.source, "--header", self.folder / "no" / "recog.h")

    def test_spec_that_cannot_be_read(self):
        (self.folder / "folder.zg").mkdir()
        for name in ("missing.zg", "folder.zg"):
            self.assert_refused("cannot read", self.folder / name, "-d", "-o", self.source)
        self.assert_refused("error", self.write("bad.zg", "S : T ;"), "-d", "-o", self.source)

    @unittest.skipIf(os.geteuid() == 0, "root may read and write anything")
    def test_permissions(self):
        self.source.chmod(0o444)
        self.assert_refused("Permission denied", self.spec, "-d", "-o", self.source)

    def test_output_is_the_spec(self):
        (self.folder / "soft.c").symlink_to(self.spec)
        os.link(self.spec, self.folder / "hard.c")
        for name in ("spec.zg", "./spec.zg", "soft.c", "hard.c"):
            self.assert_refused("overwrite", "spec.zg", "-o", name, cwd=self.folder)
        self.assert_refused("overwrite", self.spec, "-o", self.source, "--header", self.spec)
        self.assert_refused("overwrite", self.spec, "-d", "-o", self.header)
        self.assert_refused("overwrite", "convert", self.spec, "--to", "cnf", "-o", self.spec)

    def test_closed_pipe(self):
        before = self.contents()
        reading, writing = os.pipe()
        os.close(reading)
        done = subprocess.run([ZGC, self.spec, "-o", "-", "--header", self.header], stdout=writing)
        os.close(writing)
        self.assertIn(done.returncode, (2, -signal.SIGPIPE))
        self.assertEqual(self.contents(), before)

    def test_interrupt(self):
        """The source is more than a pipe holds, so zgc is in the midst of writing when the signal comes."""
        before = self.contents()
        with subprocess.Popen([ZGC, self.spec, "--main", "-o", "-", "--header", self.header], bufsize=0,
                              stdout=subprocess.PIPE,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            process.stdout.read(1)
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(), -signal.SIGINT)
        self.assertEqual(self.contents(), before)
