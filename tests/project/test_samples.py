"""Every grammar in samples/ on inputs of its format, and the firmware sample on an emulated 32-bit ARM."""
import os
import random
import shutil
import struct
import unittest
import zlib

from support import ENGINES, ROOT, ZGC, Case

SAMPLES = ROOT / "samples"
NOISE = random.Random(1).randbytes(300)


def png_chunk(kind, data, length_error=0):
    return struct.pack(">I", len(data) + length_error) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png(*chunks):
    header = png_chunk(b"IHDR", struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + b"".join(chunks) + png_chunk(b"IEND", b"")


def tar_entry(size, blocks):
    return (b"name".ljust(124, b"\0") + b"%011o" % size).ljust(257, b"\0") + b"ustar  ".ljust(255, b"\0") + b"x" * 512 * blocks


def wav(chunks, size_error=0):
    return b"RIFF" + struct.pack("<I", 4 + len(chunks) + size_error) + b"WAVE" + chunks


def pcap(order, size, packet):
    return struct.pack(order + "IHH16x8xII", 0xa1b2c3d4, 2, 4, size, size) + packet


PIXEL = png_chunk(b"IDAT", zlib.compress(b"\0\x7f"))

# For each spec: inputs that it accepts, and inputs that it rejects.
LANGUAGES = {
    "anbncn.zg": (["", "abc", "aaabbbccc"], ["ab", "aabbc", "abbcc", "acb", "abcabc"]),
    "crossing-cfgc.zg": (["", "ac", "bd", "aabccd", "abbbcddd"], ["abc", "aabcdd", "abdc", "ad"]),
    "mirrors-ulgc.zg": (["#", "a#b", "aba#bbb", "abba#baab"], ["", "aa#a", "ab#ab", "aba#abba", "a#a#a"]),
    "json.zg": (['{"a": [1, -2.5e+3, "é\\n\\u00e9"], "b": {}}', " null\n", "[[],[[]]]", "0"],
                ["", "[1,]", '{"a"}', "01", '"\n"', '"\\x"', "[1 2]", b'"\xff"', "tru"]),
    "formats/netstrings.zg": (["", "0:,", "5:hello,0:,", "3:1:,,", "2:é,", b"300:" + NOISE + b","],
                              ["5:hell,", "4:hello,", "1:é,", "5:hello", ":,", "999999999999999999:a,"]),
    "formats/bencode.zg": (["i0e", "i-42e", "0:", "le", "d3:cow3:moo4:spaml1:a1:bee", "l2:ee1:1i1ee"],
                           ["", "i-0e", "i03e", "ie", "3:ab", "1:ab", "d1:ae", "di1e1:ae", "l1:a", "i1ei2e"]),
    "formats/resp.zg": (["+OK\r\n-ERR no\r\n:-7\r\n", "$0\r\n\r\n", "$4\r\na\r\nb\r\n", "$-1\r\n*-1\r\n*0\r\n",
                         "*2\r\n$3\r\nGET\r\n$1\r\nk\r\n", "*2\r\n*1\r\n:1\r\n*2\r\n:2\r\n:3\r\n", "*1\r\n:1\r\n:2\r\n"],
                        ["+OK\n", "$3\r\nab\r\n", "$1\r\nab\r\n", "*2\r\n:1\r\n", "*2\r\n*2\r\n:1\r\n:2\r\n", "$-2\r\n"]),
    "formats/http-chunked.zg": (["0\r\n\r\n", "4\r\nWiki\r\nA\r\n0\r\n\r\n56789\r\n0\r\n\r\n",
                                 '1;a=b ; c="\\";"\r\nx\r\n00;end\r\nExpires: never\r\n\r\n',
                                 b"12c\r\n" + NOISE + b"\r\n0\r\n\r\n"],
                                ["", "0\r\n", "4\r\nWik\r\n0\r\n\r\n", "10\r\n0123456789\r\n0\r\n\r\n", "1\r\nx\r\n",
                                 "0\r\n\r\n0\r\n\r\n", "1\nx\n0\n\n", "0\r\nno colon\r\n\r\n"]),
    "formats/png-chunks.zg": ([png(PIXEL), png(png_chunk(b"prVt", NOISE), PIXEL, png_chunk(b"IDAT", b""))],
                              [png(), png(PIXEL)[:-1], png(PIXEL)[1:], png(PIXEL) + b"\0", png(png_chunk(b"ID4T", b"x")),
                               *(png(png_chunk(b"IDAT", b"data", error)) for error in (-1, 1, 1 << 31))]),
    # test_formats has these seven on real files, which are too long for two of the engines.
    "formats/msgpack.zg": ([b"", b"\x82\xa1a\x91\xc0\x01\xcd\x01\x00", b"\xc4\x01x\xdc\x00\x01\xff", b"\xc7\x01\x05x"],
                           [b"\xc1", b"\xa2a", b"\x81\x01", b"\x92\x91\x01", b"\xc7\x01\x05"]),
    "formats/cbor.zg": ([b"", b"\xa1\x61a\x82\x01\xc1\xf6", b"\x9f\x5f\x41a\x40\xff\xff", b"\x78\x01a"],
                        [b"\xff", b"\x62a", b"\xa1\x01", b"\x9f\x01", b"\x5f\x61a\xff", b"\xc1"]),
    "formats/der.zg": ([b"\x05\x00", b"\x30\x07\x02\x01\x01\x31\x02\x05\x00", b"\xbf\x81\x00\x02\x05\x00"],
                       [b"", b"\x30\x04\x02\x01\x01", b"\x30\x03\x02\x02\x01\x01", b"\x30\x01\x05", b"\x05\x00\x05\x00"]),
    "formats/protobuf.zg": ([b"", b"\x08\x96\x01\x12\x01a", b"\x32\x05\x2a\x03\x01\x80\x01\x25abcd"],
                            [b"\x08\x96", b"\x12\x02a", b"\x32\x02\x12\x01a", b"\x2a\x01\x80\x01", b"\x38\x01"]),
    "formats/tar.zg": ([bytes(1024), tar_entry(1, 1) + bytes(1024)], [b"", bytes(512), tar_entry(513, 1) + bytes(1024)]),
    "formats/wav.zg": ([wav(b"data\2\0\0\0ab"), wav(b"note\1\0\0\0a\0data\0\0\0\0")],
                       [wav(b""), wav(b"data\1\0\0\0a"), wav(b"data\2\0\0\0ab", 2), wav(b"data\4\0\0\0abcd", -2)]),
    "formats/pcap.zg": ([pcap("<", 2, b"ab"), pcap(">", 2, b"ab"), pcap("<", 0, b"")[:24]],
                        [b"", pcap("<", 3, b"ab"), pcap(">", 1, b"ab")]),
    "formats/lua-long-brackets.zg": (["[[]]", "[[a]=]b]]", "[=[t[i[1]]]=]", "[==[\n]=x]==] [[y]]"],
                                     ["[=[a]]", "[=[a]==]", "[[a]]]", "[=[a]=]b]=]", "[=[a]==] [==[b]=]"]),
    "formats/attributes.zg": (['<img src="a">', '<IMG height="1" alt=">" SRC="a" width="2" />\n<img src="">'],
                              ["<img>", '<img src="a" src="a">', '<img alt="" src="a" alt="">', '<img src="a"alt="">',
                               '<img src="a" src="b"><img alt="">', '<img src="a" width="x">']),
    "languages/lua.zg": (["", "x=1 y=2", "#!lua\nf{a=1}'s' --[==[ ]] ]==] goto a ::a::", "a=b//c>>1 ..2"],
                         ["x = end", "if a thenb() end", "x=1y=2", "a=b(c).d=1", "x='\\256'", "x=a--b\n+", "f()=1", "a"]),
    "query/select.zg": (["SELECT a", "select selected,b wHeRe not(a<1)or b<>2 -- c"], ["selecta", "select OR", "select a where a<1or b=2"]),
    "isbn/isbn.zg": (["9780306406157", "978-0-306-40615-7", "9790000000001"],
                     ["9780306406158", "9780306406175", "978030640615", "9770306406158", "978--0306406157"]),
    # test_sample_programs runs the programs around these four.
    "calculator/arithmetic.zg": (["1", " -(2 - 5) * 4/2 ", "1--1"], ["", "1+", "1 2", "(1", "+1", "1.5"]),
    "resp-reader/command.zg": (["*1\r\n$4\r\nPING\r\n", "*0\r\n", "ECHO  hi\r\n", "\n"],
                               ["", "*1\r\n$3\r\nPING\r\n", "*2\r\n$1\r\na\r\n", "*x\r\n", "PING", "a\nb\n"]),
    "der-dump/asn1.zg": ([b"\x05\x00\x05\x00", b"\x30\x03\x02\x01\x01", b"\xbf\x81\x00\x02\x05\x00"],
                         [b"", b"\x30\x04\x02\x01\x01", b"\x30\x80\0\0", b"\x1f\x81\x81\x81\x81\x01\x00"]),
    "check-xml/xml.zg": (["<a/>", "<a b='&lt;'>é</c>", "<?x ??><a><![CDATA[]]]></a><!---->"],
                         ["", "<a>", "<a/><a/>", "<a b=1/>", "<a>&</a>", "<a/><!-- -- -->", "<a><![CDATA[]]><]]></a>"]),
}


class Samples(Case):
    def test_every_sample_has_cases(self):
        specs = {spec.relative_to(SAMPLES).as_posix() for spec in SAMPLES.rglob("*.zg")}
        self.assertEqual({spec for spec in specs if not spec.startswith("machines/")}, set(LANGUAGES))

    def test_languages(self):
        for name, language in LANGUAGES.items():
            for engine in ENGINES:
                with self.subTest(spec=name, engine=engine):
                    self.assert_language([ZGC, "run", SAMPLES / name, "--engine", engine], *language)

    def test_formats_compiled(self):
        for name, language in LANGUAGES.items():
            if name.startswith("formats/"):
                with self.subTest(spec=name):
                    self.assert_language([self.compile(SAMPLES / name, "--engine", "stream", cflags=["-O0"])], *language)

    @unittest.skipUnless(shutil.which("arm-none-eabi-gcc") and shutil.which("qemu-arm"), "needs ARM tools")
    def test_firmware(self):
        for cpu in ("cortex-m0", "cortex-m3"):
            with self.subTest(cpu=cpu):
                settings = os.environ | {"ZGC": str(ZGC), "CPU": cpu}
                lines = self.succeed(SAMPLES / "firmware" / "run", self.folder, env=settings).stdout.splitlines()
                self.assertEqual(lines[:4], ["accept 24004 bytes", "reject 24004 bytes at offset 12011", "accept 12002 bytes",
                                             "reject 12001 bytes at offset 12001"])
                figures = {name: int(size) for name, size in (line.split(": ") for line in lines[4:])}
                self.assertLess(figures["stack used"], 2304)
                self.assertLessEqual(figures["workspace for any length"], 16384)
                self.assertLess(figures["whole firmware in RAM"], 24004)
