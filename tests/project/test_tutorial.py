"""Runs the commands in the README and in pages of the manual, and compares what they print with what is shown.

A zg or c block whose first line is a comment with a file name is saved under that name. After a change of output,
ZGC_UPDATE_DOCS=1 python3 -m unittest project.test_tutorial writes the new output and the picture into the docs.
"""
import os
import re
import shutil
import subprocess
import unittest

from support import ROOT, ZGC, Case

DOCS = ROOT / "docs"
UPDATING = "ZGC_UPDATE_DOCS" in os.environ


class Docs(Case):
    def output_of(self, command):
        path = f"{self.folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
        return subprocess.run(["sh", "-c", command], cwd=self.folder, env={**os.environ, "PATH": path}, timeout=300,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8").stdout

    def replay_block(self, block):
        language, body = block.groups()
        if language == "console":
            commands = re.findall(r"^\$ (.*)", body, re.M)
            self.command_count += len(commands)
            body = "".join(f"$ {command}\n{self.output_of(command)}" for command in commands)
        elif name := re.match(r"(?:#|/\*) (\S+\.(?:zg|c))\b", body):
            self.write(name[1], body)
        return f"```{language}\n{body}```"

    def replay(self, page, fewest_commands=6):
        (self.folder / "bin").mkdir()
        (self.folder / "bin" / "zgc").symlink_to(ZGC)
        self.command_count, self.maxDiff = 0, None
        shown = page.read_text(encoding="utf-8")
        actual = re.sub(r"```(\w+)\n(.*?)```", self.replay_block, shown, flags=re.S)
        self.assertGreaterEqual(self.command_count, fewest_commands)
        if UPDATING:
            page.write_text(actual, encoding="utf-8")
        else:
            self.assertEqual(shown, actual)

    def test_tutorial(self):
        self.replay(DOCS / "tutorial.md")
        if UPDATING:
            shutil.copy(self.folder / "tutorial.svg", DOCS)
        self.assertEqual((DOCS / "tutorial.svg").read_text(), (self.folder / "tutorial.svg").read_text())

    def test_readme(self):
        self.replay(ROOT / "README.md")

    def test_nodes(self):
        self.replay(DOCS / "nodes.md", fewest_commands=3)

    def test_workbench(self):
        self.replay(DOCS / "workbench.md")

    @unittest.skipUnless(shutil.which("make"), "needs make")
    def test_samples(self):
        shutil.copytree(ROOT / "samples", self.folder, dirs_exist_ok=True)
        self.replay(DOCS / "samples.md")

    def test_the_reference_has_every_command_and_flag(self):
        reference = (DOCS / "commands.md").read_text(encoding="utf-8")
        commands = re.findall(r"^  zgc (\w+) ", self.succeed(ZGC, "--help").stdout, re.M)
        self.assertIn("explain", commands)
        for command in ([], *([name] for name in commands)):
            self.assertIn(" ".join(["zgc", *command, "SPEC"]), reference)
            for flag in re.findall(r"(?<![\w-])--?[a-z][a-z-]*", self.succeed(ZGC, *command, "--help").stdout):
                self.assertRegex(reference, rf"`{flag}[ `]")
