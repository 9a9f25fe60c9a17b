"""A test that skips shows as skipped in the output of scripts/test, and never hides one that fails."""
import shutil

from support import ROOT, Case, call

# The least project that tests/CMakeLists.txt can be a part of.
PROJECT = """
cmake_minimum_required(VERSION 3.18)
project(skips NONE)
add_executable(zgc IMPORTED)
set_target_properties(zgc PROPERTIES IMPORTED_LOCATION unused)
enable_testing()
add_subdirectory(tests)
"""
METHODS = {"passes": "self.assertTrue(True)", "skips": "self.skipTest('needs a tool')", "fails": "self.fail()"}


class Skips(Case):
    def run_script(self, **modules):
        """Runs scripts/test in a copy of the project that has only these modules, and installs nothing."""
        for folder in ("tests/room", "scripts"):
            (self.folder / folder).mkdir(parents=True)
        for name in ("tests/run_module.py", "scripts/test"):
            shutil.copy(ROOT / name, self.folder / name)
        self.write("CMakeLists.txt", PROJECT)
        self.write("tests/CMakeLists.txt", (ROOT / "tests/CMakeLists.txt").read_text().partition("# Harnesses")[0])
        self.write("scripts/install-packages", "#!/bin/sh\n").chmod(0o755)
        self.write("scripts/build", "#!/bin/sh\ncmake -S . -B build\n").chmod(0o755)
        for module, names in modules.items():
            methods = "".join(f"\n    def test_{name}(self): {METHODS[name]}" for name in names)
            self.write(f"tests/room/{module}.py", f"import unittest\nclass Tests(unittest.TestCase):\n    pass{methods}\n")
        return call(self.folder / "scripts/test")

    def test_skips_are_shown_and_named(self):
        done = self.run_script(test_none=["passes"], test_some=["passes", "skips"], test_all=["skips"])
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertRegex(done.stdout, r"test_none \.+ +Passed")
        for module in ("test_some", "test_all"):
            self.assertRegex(done.stdout, rf"{module} \.+\*+Skipped")
            self.assertIn(f"Skipped room.{module}.Tests.test_skips: needs a tool\n", done.stdout)

    def test_a_failure_outranks_a_skip_and_an_empty_module_fails(self):
        done = self.run_script(test_both=["fails", "skips"], test_empty=[])
        self.assertNotEqual(done.returncode, 0)
        for module in ("test_both", "test_empty"):
            self.assertRegex(done.stdout, rf"{module} \.+\*+Failed")
