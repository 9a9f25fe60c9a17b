"""zgc in other people's builds: installed, fetched, cross-compiling, and as a .deb. Nothing leaves the scratch folder."""
import gzip
import os
import re
import shutil
import tarfile
import time
import unittest

from support import ROOT, ZGC, Case, call

BUILD = ZGC.parent
VALID, INVALID = "978-0-306-40615-7", "978-0-306-40615-8"
TOOLCHAIN = """
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR i686)
set(CMAKE_C_COMPILER i686-linux-gnu-gcc)
set(CMAKE_EXE_LINKER_FLAGS_INIT -static)
"""
FETCH = """
include(FetchContent)
FetchContent_Declare(zgc GIT_REPOSITORY "{url}" GIT_TAG main)
FetchContent_MakeAvailable(zgc)
"""
# Stands in for zgc's sources, so that a host build takes a moment.
HOST_STAND_IN = f"""
cmake_minimum_required(VERSION 3.18)
project(zgc C)
include("{ROOT}/cmake/zgcRecognizer.cmake")
if(CMAKE_CROSSCOMPILING)
    include("{ROOT}/cmake/host.cmake")
else()
    add_executable(zgc main.c)
endif()
"""
CLOCK = """
#include "time.h"
#include "string.h"
#include <string.h>
#include <time.h>
#include <isbn.h>
int main(int count, char **words) {
    time_t now = time(NULL);
    size_t (*measure)(const char *) = strlen; /* unlike a call, this needs the declaration */
    size_t length = measure(words[count - 1]);
    return !(now > 0 && time_accepts(words[1], length) && string_accepts(words[1], length));
}
"""


def needs(*tools):
    return unittest.skipUnless(all(map(shutil.which, tools)), f"needs {' and '.join(tools)}")


@unittest.skipUnless((BUILD / "CPackConfig.cmake").exists(), "needs the zgc in a CMake build folder")
class Packaging(Case):
    def setUp(self):
        super().setUp()
        self.project = shutil.copytree(ROOT / "samples" / "isbn", self.folder / "my project")
        self.build = self.folder / "my build"

    def edit(self, name, old, new):
        path = self.project / name
        self.assertIn(old, path.read_text())
        time.sleep(0.05)  # a file's time is only as fine as the kernel's tick
        path.write_text(path.read_text().replace(old, new))

    def install(self, name="prefix"):
        """Moves the files after installing them, so that nothing can depend on where they first went."""
        self.succeed("cmake", "--install", BUILD, "--prefix", self.folder / "staging")
        return (self.folder / "staging").rename(self.folder / name)

    def configure_and_build(self, *options):
        self.succeed("cmake", "-S", self.project, "-B", self.build, *options)
        self.succeed("cmake", "--build", self.build, "--parallel", "2", timeout=800)

    def cross_options(self):
        return [f"-DCMAKE_TOOLCHAIN_FILE={self.write('i686.cmake', TOOLCHAIN)}"]

    def assert_checks_isbns(self, *command):
        done = call(*command, VALID, INVALID)
        self.assertEqual((done.returncode, done.stdout), (1, f"{VALID}: valid\n{INVALID}: wrong check digit\n"))

    def assert_follows_the_spec(self, program, *rebuild):
        self.edit("isbn.zg", "% 10 == 0", "% 10 == 1")
        self.succeed(*rebuild)
        self.assertEqual([call(program, text).returncode for text in (VALID, INVALID)], [1, 0])

    def pack(self, config, pattern, *options):
        self.succeed("cpack", "--config", BUILD / config, "-B", self.folder / "packed", *options)
        (package,) = (self.folder / "packed").glob(pattern)
        return package

    def assert_links_lead_somewhere(self, docs):
        links = [(page, link) for page in docs.rglob("*.md")
                 for link in re.findall(r"\]\(([\w./-]+)[)#]", page.read_text(encoding="utf-8"))]
        self.assertIn((docs / "README.md", "docs/building.md"), links)
        self.assertEqual([(page.name, link) for page, link in links if not (page.parent / link).exists()], [])

    def fetch_from_git(self):
        """Makes the project fetch a repository of the source archive, which shows that the archive is whole too."""
        archive = self.pack("CPackSourceConfig.cmake", "zgc-*.tar.gz")
        with tarfile.open(archive) as contents:
            self.assertFalse([name for name in contents.getnames() if name.endswith(("/.git", ".o", "CMakeCache.txt"))])
        self.succeed("tar", "-xf", archive, "-C", self.folder)
        source = self.folder / archive.name.removesuffix(".tar.gz")
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=no"]
        for step in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "Source"]):
            self.succeed(*git, *step)
        self.edit("CMakeLists.txt", "find_package(zgc REQUIRED)", FETCH.format(url=source.as_uri()))

    def test_installed_docs_have_no_dead_links(self):
        self.assert_links_lead_somewhere(self.install("my prefix") / "share/doc/zgc")

    def test_find_package(self):
        self.configure_and_build(f"-DCMAKE_PREFIX_PATH={self.install()}")
        self.assert_checks_isbns(self.build / "check-isbn")
        self.assertNotIn("Generating", self.succeed("cmake", "--build", self.build).stdout)
        self.assert_follows_the_spec(self.build / "check-isbn", "cmake", "--build", self.build)

    def test_new_library_and_program_targets(self):
        spec = (self.project / "isbn.zg").rename(self.project / "book numbers.txt")
        spec.write_text(spec.read_text() + "digit : %digit(single, [0-9]) ;\n")
        self.edit("CMakeLists.txt", "zgc_add_recognizer(check-isbn SPEC isbn.zg)", """
            zgc_add_recognizer(library SPEC "book numbers.txt" PREFIX isbn ENGINE stream FLAGS --from zg)
            target_link_libraries(check-isbn PRIVATE library)
            zgc_add_recognizer(digit SPEC "book numbers.txt" MAIN ENGINE chart FLAGS --from zg --start digit)""")
        self.configure_and_build(f"-DCMAKE_PREFIX_PATH={self.install()}")
        self.assertEqual([call(self.build / "check-isbn", text).returncode for text in (VALID, INVALID)], [0, 1])
        self.assert_language([self.build / "digit"], ["0"], ["1", VALID])

    def test_a_spec_named_as_a_standard_header(self):
        (self.project / "time.zg").write_text("S : [0-9]+ ':' [0-9]+ ;")
        (self.project / "string.zg").write_text("S : .{5} ;")
        (self.project / "check-isbn.c").write_text(CLOCK)
        self.edit("CMakeLists.txt", "SPEC isbn.zg)", """SPEC isbn.zg ENGINE chart)
            zgc_add_recognizer(check-isbn SPEC time.zg ENGINE chart)
            zgc_add_recognizer(library SPEC string.zg ENGINE chart)
            target_link_libraries(check-isbn PRIVATE library)""")
        self.configure_and_build(f"-DCMAKE_PREFIX_PATH={self.install()}")
        self.assertEqual([call(self.build / "check-isbn", text).returncode for text in ("12:30", "1:30", "12-30")],
                         [0, 1, 1])

    def test_two_recognizers_in_a_unity_build(self):
        self.edit("CMakeLists.txt", "SPEC isbn.zg)", """SPEC isbn.zg)
            zgc_add_recognizer(check-isbn SPEC isbn.zg PREFIX second ENGINE chart)""")
        self.configure_and_build(f"-DCMAKE_PREFIX_PATH={self.install()}", "-DCMAKE_UNITY_BUILD=ON")
        self.assert_checks_isbns(self.build / "check-isbn")

    def test_a_package_found_in_a_subfolder_serves_the_whole_project(self):
        for name in ("first", "second"):
            (self.project / name).mkdir()
            (self.project / name / "CMakeLists.txt").write_text("find_package(zgc REQUIRED)")
        self.edit("CMakeLists.txt", "find_package(zgc REQUIRED)", "add_subdirectory(first)\nadd_subdirectory(second)")
        self.configure_and_build(f"-DCMAKE_PREFIX_PATH={self.install()}")
        self.assert_checks_isbns(self.build / "check-isbn")

    def test_a_c90_project_gets_c99(self):
        self.configure_and_build(f"-DCMAKE_PREFIX_PATH={self.install()}", "-DCMAKE_C_STANDARD=90")
        self.assert_checks_isbns(self.build / "check-isbn")

    def test_a_wrong_call_shows_the_usage(self):
        self.edit("CMakeLists.txt", "SPEC isbn.zg", "isbn.zg")
        done = call("cmake", "-S", self.project, "-B", self.build, f"-DCMAKE_PREFIX_PATH={self.install()}")
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("usage: zgc_add_recognizer", done.stderr)

    def test_makefile_rule(self):
        make = ["make", "-C", self.project, f"ZGC={ZGC}"]
        self.succeed(*make)
        self.assert_checks_isbns(self.project / "check-isbn")
        self.assert_follows_the_spec(self.project / "check-isbn", *make)

    @needs("git")
    def test_fetch_content_in_a_unity_build(self):
        self.fetch_from_git()
        self.configure_and_build("-DCMAKE_UNITY_BUILD=ON")
        self.assert_checks_isbns(self.build / "check-isbn")
        self.succeed("cmake", "--install", self.build, "--prefix", self.folder / "unused")
        self.assertFalse((self.folder / "unused").exists(), "a fetched zgc installs itself")

    @needs("git", "i686-linux-gnu-gcc", "qemu-i386")
    def test_fetch_content_builds_a_host_zgc_when_cross_compiling(self):
        self.fetch_from_git()
        self.configure_and_build(*self.cross_options(), "-DZGC_HOST_OPTIONS=-DCMAKE_BUILD_TYPE=None")
        self.assert_checks_isbns("qemu-i386", self.build / "check-isbn")

    @needs("ninja")
    def test_the_host_build_is_found_under_ninja_multi_config(self):
        source = self.project / "zgc"
        source.mkdir()
        (source / "CMakeLists.txt").write_text(HOST_STAND_IN)
        (source / "main.c").write_text(f'#include <unistd.h>\nint main(int n, char **v) {{ return execv("{ZGC}", v); }}')
        self.edit("CMakeLists.txt", "find_package(zgc REQUIRED)", "add_subdirectory(zgc)")
        settings = os.environ | {"CMAKE_GENERATOR": "Ninja Multi-Config"}
        self.succeed("cmake", "-S", self.project, "-B", self.build, "-DCMAKE_SYSTEM_NAME=Linux", env=settings)
        self.succeed("cmake", "--build", self.build, "--config", "Debug", env=settings)
        self.assert_checks_isbns(self.build / "Debug" / "check-isbn")

    @needs("git")
    def test_fetch_content_takes_a_given_zgc(self):
        self.fetch_from_git()
        self.configure_and_build(f"-DZGC_EXECUTABLE={ZGC}")
        self.assert_checks_isbns(self.build / "check-isbn")
        self.assertEqual(list(self.build.rglob("*zgc_core*")), [])

    @needs("i686-linux-gnu-gcc", "qemu-i386")
    def test_cross_compiling_passes_over_a_zgc_that_does_not_run(self):
        prefix = self.install()
        (prefix / "bin" / "zgc").write_text("#!/bin/sh\nexit 126\n")
        self.succeed("cmake", "-S", self.project, "-B", self.build, *self.cross_options(), f"-DCMAKE_PREFIX_PATH={prefix}",
                     env=os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"})
        self.succeed("cmake", "--build", self.build)
        self.assert_checks_isbns("qemu-i386", self.build / "check-isbn")

    @needs("dpkg-deb", "dpkg-shlibdeps", "file")
    def test_deb(self):
        package, root = self.pack("CPackConfig.cmake", "zgc_*.deb"), self.folder / "root"
        depends = self.succeed("dpkg-deb", "--field", package, "Depends").stdout
        for library in ("libc6", "libisl"):
            self.assertIn(library, depends)
        self.succeed("dpkg-deb", "--extract", package, root)
        for path in ("doc/zgc/changelog.gz", "bash-completion/completions/zgc", "vim/vimfiles/syntax/zg.vim",
                     "zgc/textmate/zg.tmLanguage.json", "cmake/zgc/zgcConfig.cmake", "doc/zgc/copyright"):
            self.assertTrue((root / "usr/share" / path).is_file(), path)
        [man_page] = (root / "usr/share/man/man1").iterdir()
        self.assertEqual((man_page.name, gzip.decompress(man_page.read_bytes())[:7]), ("zgc.1.gz", b".TH ZGC"))
        self.assert_links_lead_somewhere(root / "usr/share/doc/zgc")
        source, program = self.folder / "abc.c", self.folder / "abc"
        self.succeed(root / "usr/bin/zgc", root / "usr/share/doc/zgc/samples/anbncn.zg", "--main", "-o", source)
        self.succeed("cc", source, "-o", program)
        self.assert_language([program], ["aabbcc"], ["aabbc"])

    @needs("dpkg-deb", "dpkg-shlibdeps", "file", "lintian")
    def test_lintian_passes_the_deb_once_it_has_a_maintainer(self):
        package = self.pack("CPackConfig.cmake", "zgc_*.deb", "-D", "CPACK_PACKAGE_CONTACT=Test <test@example.org>")
        self.succeed("lintian", "--fail-on", "error", package)
