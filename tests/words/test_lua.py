"""samples/languages/lua.zg against luac, on the Lua files of Debian's packages and on one-token changes to them.

For a longer run: ZGC_COUNT=20000 python3 -m unittest words.test_lua
"""
import re
import unittest
from pathlib import Path

from random_grammars import seeded_generators
from recognizers import needs
from support import ROOT, ZGC, Case, call, zgc

LUA = ROOT / "samples" / "languages" / "lua.zg"
FILES = sorted({path.resolve() for package in ("pl", "luarocks") for path in Path("/usr/share/lua").glob(f"5.*/{package}/**/*.lua")})
TOKEN = re.compile(rb"""--\[(=*)\[.*?\]\1\]|--[^\n]*|\[(=*)\[.*?\]\2\]|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\w+|\.\.\.?|[<>=~]=|\S""", re.S)
SPARE = ("and break do else elseif end false for function goto if in local nil not or repeat return then true until while "
         "+ - * / // % ^ # & ~ | << >> == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ... x 1 0x1p4 1e 3. .5 '' \" [[ ]] [=[ -- --[[ \\ "
         "'\\256' '\\u{7FFFFFFF}' '\\u{80000000}' '\\xZ' '\\z' <const>").encode().split()
# What the grammar's head comment leaves to a compiler. luac stops at these, and so says nothing of the rest.
LEFT_OUT = re.compile("break outside loop|outside a vararg function|no visible label|already defined|unknown attribute"
                      "|assign to const|multiple to-be-closed|jumps into the scope")


@unittest.skipUnless(FILES, "needs lua-penlight and luarocks")
@needs("luac5.4")
class RealLua(Case):
    def test_files_of_packages(self):
        self.assertGreater(len(FILES), 100)
        for flags in (["--engine", "stream"], ["--engine", "logspace", "--memory", 16384]):
            self.assertEqual({line.split()[0] for line in zgc("run", LUA, *flags, *FILES).stdout.splitlines()}, {"accept"})

    def test_one_token_changes(self):
        texts = [text for text in map(Path.read_bytes, FILES) if 200 < len(text) < 9000]
        tokens = [[token for token in TOKEN.finditer(text) if not token[0].startswith(b"--")] for text in texts]
        wanted = {}
        for seed, rng in seeded_generators("lua", 2000):
            token = rng.choice(rng.choice(tokens))
            new = rng.choice((b"", rng.choice(SPARE), rng.choice(SPARE) + b" " + token[0], token[0] + rng.choice(SPARE)))
            path = self.write(f"{seed}.lua", token.string[:token.start()] + new + token.string[token.end():])
            done = call("luac5.4", "-p", path)
            if not LEFT_OUT.search(done.stderr):
                wanted[path] = ("reject" if done.returncode else "accept", done.stderr)
        lines = call(self.compile(LUA, "--engine", "stream", cflags=["-O0"]), *wanted).stdout.splitlines()
        self.assertEqual(len(lines), len(wanted))
        self.assertEqual([(line, error) for line, (word, error) in zip(lines, wanted.values()) if not line.startswith(word)], [])
        self.assertGreater(min(sum(line.startswith(word) for line in lines) for word in ("accept", "reject")), len(wanted) / 10)


class Lua(Case):
    def steps(self, text):
        return int(re.match(r"accept .* steps=(\d+)", self.succeed(ZGC, "run", LUA, self.write("in.lua", text), "--stats").stdout)[1])

    def test_a_chain_of_elseif_takes_linear_steps(self):
        short, long = (self.steps("if a then f() " + "elseif a == 1 then x = 2 " * count + "end") for count in (10_000, 100_000))
        self.assertLess(long, 11 * short)

    def test_a_long_token_keeps_its_place_in_a_long_file(self):
        path = self.write("in.lua", "x = 1\n" * 60_000 + "x = 1 [[" + "a\n" * 200_000 + "]]\n" + "x = 1\n" * 60_000)
        for done in (zgc("run", LUA, path), zgc("run", LUA, stdin=path.read_bytes())):
            self.assertRegex(done.stdout, r"^reject .*:60001:7: unexpected '\[\[a\\na")
