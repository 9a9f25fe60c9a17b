"""The generated file as a piece of C: its names, its text, its warnings, and what each --engine leaves in it."""
import itertools
import re
import signal
import unittest

from recognizers import CASES, HARNESSES, JSON, STRICT_CXX11, RecognizerCase, needs, subject
from support import ENGINES, ROOT, SANITIZE, STRICT_C99, ZGC, call, zgc

ANBNCN, TOKENS = CASES / "grammars" / "anbncn.zg", CASES / "grammars" / "tokens.zg"
FEATURES = ZGC.parent / "tests" / "features"
SINGLE_ENGINES = ("logspace", "chart", "stream")


class Names(RecognizerCase):
    def symbols(self, source, *flags):
        """Pairs of nm's letter and a name."""
        self.succeed("cc", *STRICT_C99, *flags, "-c", source, "-o", self.folder / "recog.o")
        return [tuple(line.split()[-2:]) for line in self.succeed("nm", self.folder / "recog.o").stdout.splitlines()]

    @needs("nm")
    def test_external_names_have_the_prefix_and_nothing_is_writable(self):
        symbols = self.symbols(self.generate(TOKENS, "--prefix", "lets"), "-fno-pic")
        calls = ("accepts", "begin", "feed", "finish", "run", "run_tokens", "workspace_size")
        self.assertEqual([pair for pair in symbols if pair[0] not in "trU"], [("T", f"lets_{name}") for name in calls])
        library = {name for kind, name in symbols if kind == "U" and not name.startswith("_")}
        self.assertLessEqual(library, {"malloc", "free", "memcpy", "memmove", "memset", "memcmp"})

    @needs("nm")
    def test_logspace_is_freestanding(self):
        own_headers = self.succeed("cc", "-print-file-name=include").stdout.strip()
        for name, level in (("tokens", "-O2"), ("two-way", "-Os"), ("scopes and fields", "-O0")):
            with self.subTest(name):
                symbols = self.symbols(self.generate(subject(name)[0], "--engine", "logspace"), level, "-ffreestanding",
                                       "-fno-pic", "-fno-stack-protector", "-nostdinc", "-isystem", own_headers)
                self.assertLessEqual({name for kind, name in symbols if kind == "U"},
                                     {"memcpy", "memmove", "memset", "memcmp"})

    @needs("c++")
    def test_two_recognizers_in_one_cxx_program(self):
        objects = []
        for spec, name in ((ANBNCN, "letters"), (TOKENS, "lets")):
            objects.append(self.folder / f"{name}.o")
            self.succeed("cc", *STRICT_C99, "-c", self.generate(spec, name=name), "-o", objects[-1])
        program = self.write("main.cpp", """
            #include "letters.h"
            #include "lets.h"
            #include "lets.h"
            int main() {
                const lets_token words[] = {LETS_TOKEN_LET, LETS_TOKEN_NAME, LETS_TOKEN_EQUAL, LETS_TOKEN_VALUE};
                letters_options options = {};
                options.engine = LETTERS_CHART;
                return !(letters_run("abc", 3, &options, nullptr) == LETTERS_ACCEPT && !lets_accepts("abc", 3) &&
                         lets_run_tokens(words, 4, nullptr, nullptr) == LETS_ACCEPT);
            }""")
        self.succeed("c++", "-std=c++11", *STRICT_C99[1:], program, *objects, "-o", self.folder / "both")
        self.succeed(self.folder / "both")

    def test_awkward_prefixes(self):
        """Besides some likely ones, each prefix that would turn a public name into one of the file's own."""
        forks = self.write("forks.zg", "%capture s o\ns : s s | o 'a' ; o : 'o'? ;")
        for spec in (TOKENS, JSON, forks):
            source = self.generate(spec, "--main").read_text()
            words = set(re.findall(r"\w+", re.sub(r"(?s)/\*.*?\*/", "", source)))
            endings = {word[len("recog"):] for word in words if word.lower().startswith("recog_")}
            prefixes = {word.removesuffix(ending).lower() for word in words for ending in endings
                        if word.endswith(ending) and not word.lower().startswith("recog_")}
            self.assertIn("zg_streamer", prefixes)
            for prefix in sorted(prefixes | {"stream", "chart", "zg", "ZG", "size", "JSON", "main", "RECOG", "int"}):
                with self.subTest(spec=spec.name, prefix=prefix):
                    self.succeed("cc", *STRICT_C99, "-fsyntax-only", self.generate(spec, "--main", "--prefix", prefix))

    def test_the_prefix_comes_from_the_output(self):
        for stem, prefix in (("json", "json"), ("my-json.v2", "my_json_v2"), ("2d", "recog_2d")):
            self.assertIn(f"bool {prefix}_accepts(", self.generate(ANBNCN, name=stem).with_suffix(".h").read_text())
        for prefix in ("", "2d", "a-b", "a*/"):
            self.assertEqual(zgc(ANBNCN, "-o", self.folder / "x.c", "--prefix", prefix).returncode, 2)

    def test_header_flags_and_same_bytes(self):
        first = self.generate(JSON).read_bytes()
        (self.folder / "other").mkdir()
        self.succeed(ZGC, "../samples/json.zg", "-o", self.folder / "other" / "recog.c", "--header",
                     self.folder / "named.h", cwd=ROOT / "tests")
        self.assertEqual([path.name for path in (self.folder / "other").iterdir()], ["recog.c"])
        self.assertEqual((self.folder / "other" / "recog.c").read_bytes(), first)
        self.assertEqual((self.folder / "named.h").read_bytes(), (self.folder / "recog.h").read_bytes())
        self.assertEqual(zgc(JSON, "-o", "-").stdout.encode(), first)


@needs("g++", "clang++")
class AsCxx(RecognizerCase):
    def test_no_warnings(self):
        names = itertools.cycle(("tokens", "two-way", "scopes and fields", "complete automaton", "periods"))
        for engine, flags, name in [(*pair, next(names)) for pair in itertools.product(ENGINES, (["--main"], []))]:
            source = self.generate(subject(name)[0], "--engine", engine, *flags)
            for cxx in ("g++", "clang++"):
                with self.subTest(name, engine=engine, flags=flags, cxx=cxx):
                    self.succeed(cxx, *STRICT_CXX11, "-fsyntax-only", source)

    def test_main_gives_the_same_answers(self):
        spec, accept, reject = subject("scopes and fields")
        self.succeed("g++", *STRICT_CXX11, "-O2", self.generate(spec, "--main"), "-o", self.folder / "recog")
        for engine in ENGINES:
            self.assert_language([self.folder / "recog", "--engine", engine], accept, reject)

    def test_callers_in_either_language(self):
        """Freestanding code declares memset and its kin itself, which must not get C++ names."""
        code, program = self.folder / "recog.o", self.folder / "caller"
        caller = self.write("caller.c", '#include "recog.h"\n'
                            'int main(void) { return !recog_accepts("abc", 3) || recog_accepts("abcc", 4); }\n')
        for cxx, engine, flags in (("clang++", "auto", []), ("g++", "logspace", ["-ffreestanding"])):
            self.succeed(cxx, *STRICT_CXX11, *flags, "-c", self.generate(ANBNCN, "--engine", engine), "-o", code)
            for compiler in (["cc", code, *STRICT_C99], [cxx, code, *STRICT_CXX11]):
                with self.subTest(cxx=cxx, caller=compiler[0]):
                    self.succeed(*compiler, caller, "-o", program)
                    self.succeed(program)


class Emitter(RecognizerCase):
    def test_the_initializer_has_every_field_in_order(self):
        """Holds the lists in gen/emit/table_fields.c to the structs of tables.h."""
        for name, engine, *flags in (("two-way", "auto"), ("scopes and fields", "stream"), ("tokens", "chart"),
                                     ("complete automaton", "stream", "--capture", "all")):
            source = self.generate(subject(name)[0], "--engine", engine, *flags).read_text()
            code = re.sub(r"(?s)/\*.*?\*/", "", source)
            structs = {struct: body for body, struct in re.findall(r"typedef struct (?:\w+ )?\{([^{}]*)\} (\w+);", code)}

            def fields(struct):
                for declaration in structs[struct].split(";")[:-1]:
                    for field in re.findall(r"(\w+)\s*(?:,|$)", declaration):
                        yield field
                        if declaration.split()[0] in structs and "*" not in declaration:
                            yield from fields(declaration.split()[0])

            initializers = re.findall(r"(?s)static const (\w+) zg_(?:tables|normal_form|dividing) = \{(.*?)\n\};", source)
            self.assertEqual(len(initializers), {"auto": 3, "chart": 2, "stream": 1}[engine])
            for struct, initializer in initializers:
                self.assertEqual(re.findall(r"(?m)^ +/\* (\w+) \*/", initializer), list(fields(struct)))
            self.assertNotIn("ZG_HAS_", code)

    @unittest.skipUnless(FEATURES.exists(), "the build has no tests/features")
    def test_an_unknown_feature_is_fatal(self):
        known = "#if ZG_HAS_ON\na\n#if ZG_HAS_OFF\nb\n#else\nc\n#endif\n#endif\n#if !ZG_HAS_ON\nd\n#endif\n"
        self.assertEqual(self.succeed(FEATURES, known).stdout, "a\nc\n")
        for test in ("ZG_HAS_NO", "!ZG_HAS_NO", "ZG_HAS_ON && ZG_HAS_OFF"):
            done = call(FEATURES, f"#if ZG_HAS_OFF\n#if {test}\n#endif\n#endif\n", cwd=self.folder)
            self.assertEqual((done.returncode, "unknown feature" in done.stderr), (-signal.SIGABRT, True), test)


class UsersText(RecognizerCase):
    AWKWARD = ("*/ #error x /*", "??/", "a\\", '"%s%n', "é\u202e", "/", "*", "recog_run", "???)")

    def test_names_stay_text(self):
        rules = "".join(f"<{name}> : '{i}' <{name}> {{<{name}>++}} | '{i}' ;\n" for i, name in enumerate(self.AWKWARD))
        counters = " ".join(f"<{name}>" for name in self.AWKWARD)
        start = " | ".join(f"<{name}>" for name in self.AWKWARD)
        spec = self.write("a*\n??\\\x1b\udcff.zg", f"%counters {counters}\nS : {start} ;\n{rules}")
        program = self.compile(spec, cflags=["-O0"])
        self.assertRegex((self.folder / "recog.c").read_bytes(), rb"\A[ -~\n]*\Z")
        for i, name in enumerate(self.AWKWARD):
            compiled, interpreted = (call(*command, "-s", i, "-s", f"{i}{i}").stdout
                                     for command in ([program], [ZGC, "run", spec]))
            self.assertEqual(compiled, interpreted)
            self.assertRegex(compiled, f"accept .*\nreject .*{re.escape(name[:-1])}")

    def test_tokens_stay_text_and_get_distinct_names(self):
        words = ["*/", "/*", "??/", "\\", '"', "é", "if", "IF", "If", "x" * 70, "x" * 71, "_", "__", "STAR", "*",
                 "a\0b"]
        literals = " ".join("'" + word.replace("\\", "\\\\").replace("\0", "\\0") + "'" for word in words)
        program = self.compile(self.write("spec.zg", f"%input tokens\nS : {literals} ;"), cflags=["-O0"])
        self.assert_language([program], [" ".join(words)], [" ".join(words[::-1]), " ".join(words)[:-2]])


class Parts(RecognizerCase):
    def test_each_engine_alone(self):
        for number, engine in enumerate(SINGLE_ENGINES, 1):
            with self.subTest(engine):
                source = self.generate(TOKENS, "--engine", engine)
                program = self.build(HARNESSES / "alone.c", source, flags=SANITIZE)
                self.assertEqual(self.succeed(program).stdout, str(number))
                code = source.read_text()
                marks = {"logspace": "zg_next_plan", "chart": "zg_row_of", "stream": "zg_pieces_open"}
                self.assertEqual([name for name, mark in marks.items() if mark in code], [engine])

    def test_main_with_one_engine(self):
        for engine, name in zip(SINGLE_ENGINES, ("flips", "periods", "scopes and fields")):
            with self.subTest(engine):
                spec, accept, reject = subject(name)
                program = self.compile(spec, "--engine", engine, cflags=["-O0"])
                self.assert_language([program], accept, reject)
                for asked in SINGLE_ENGINES:
                    self.assertEqual(call(program, "--engine", asked, "-s", accept[0]).returncode,
                                     0 if asked == engine else 2)

    def test_logspace_main_takes_no_more_than_its_limit(self):
        program = self.compile(ANBNCN, "--engine", "logspace", cflags=["-O0"])
        self.succeed("sh", "-c", 'ulimit -v 30000 && exec "$@"', "sh", program, "--memory", 16384, "-s", "aabbcc")

    def test_large_tables(self):
        """More classes than a byte can number, and then too many states to emit as code."""
        numbers = [f"{i * 7919**3 % 10**9:09}" for i in range(300)]
        for words in ([chr(0x4E00 + i) * 2 for i in range(300)], numbers):
            spec = self.write("spec.zg", "S : word* ; word : '(' S ')' | " + " | ".join(f"'{word}'" for word in words))
            program = self.compile(spec, cflags=SANITIZE)
            for engine in SINGLE_ENGINES:
                self.assert_language([program, "--engine", engine], [words[0], f"({words[299]}){words[256]}"],
                                     [words[299][:1] + words[43][1:], f"({words[1]}"])
        self.assertFalse("automaton as code." in (self.folder / "recog.c").read_text())

    @needs("gcc", "clang")
    def test_no_warnings(self):
        """sweep_warnings.py tries many more."""
        empty = CASES / "grammars" / "empty-language.zg"
        hopeless = self.write("hopeless.zg", "%counters n in S\n%require n > 2\n%require n <= 1\nL : S* ; S : 'b' ('a' {n++})+ ;")
        for spec, flags, cc, level in ((empty, ["--main"], "gcc", "-O2"), (empty, [], "clang", "-O0"),
                                       (hopeless, ["--engine", "stream"], "clang", "-O0"),
                                       (subject("bit sets")[0], [], "gcc", "-O3"),
                                       (subject("two-way")[0], ["--main", "--engine", "chart"], "clang", "-Os"),
                                       (TOKENS, ["--main", "--engine", "stream"], "gcc", "-Os")):
            with self.subTest(spec=spec.name, flags=flags, cc=cc, level=level):
                self.succeed(cc, *STRICT_C99, level, "-c", self.generate(spec, *flags), "-o", self.folder / "recog.o")
