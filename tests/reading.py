"""What the tests of the readers share: a spec given as text, and what zgc says of it."""
from support import ZGC, Case, zgc


class ReadingCase(Case):
    def check(self, text, *flags, extension="zg", **options):
        self.write(f"spec.{extension}", text)
        return zgc("run", f"spec.{extension}", *flags, "-s", "", cwd=self.folder, **options)

    def assert_errors(self, cases, extension="zg"):
        """Each case is a spec, then the parts that its messages must have."""
        for text, *parts in cases:
            with self.subTest(spec=text[:200]):
                done = self.check(text, extension=extension)
                self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
                for part in parts:
                    self.assertIn(part, done.stderr)

    def assert_warnings(self, cases, extension="zg"):
        """Each case is a spec, then one part for each warning that it must get, and no more."""
        for text, *parts in cases:
            with self.subTest(spec=text[:200]):
                done = self.check(text, extension=extension)
                self.assertIn(done.returncode, (0, 1), done.stderr)
                self.assertEqual(done.stderr.count("warning: "), len(parts), done.stderr)
                for part in parts:
                    self.assertIn(part, done.stderr)

    def assert_languages(self, cases, *flags, extension="zg"):
        """Each case is a spec, what it accepts and what it rejects. That must hold for its .zg printout too."""
        for text, accept, reject in cases:
            with self.subTest(spec=text[:200]):
                self.assert_reads_back(self.write(f"spec.{extension}", text), flags, accept, reject)

    def assert_reads_back(self, spec, flags, accept, reject):
        self.assert_language([ZGC, "run", spec, *flags], accept, reject)
        text = spec.read_bytes()
        printed = self.folder / "printed.zg"
        form = "machine" if b"%machine" in text or b"<state" in text else "z"
        self.succeed(ZGC, "convert", spec, *flags, "--to", form, "-o", printed)
        self.assert_language([ZGC, "run", printed], accept, reject)
