"""The samples of binary formats on what real encoders write, whole and damaged, and the examples of docs/formats.md."""
import ast
import io
import os
import random
import re
import shutil
import ssl
import struct
import tarfile
import textwrap
import unittest
import wave
from pathlib import Path

from support import ENGINES, ROOT, ZGC, Case, call

FORMATS = ROOT / "samples" / "formats"
CERTIFICATES = sorted(Path("/usr/share/ca-certificates/mozilla").glob("*.crt"))
# Debian's packages serve this interpreter, which need not be the python3 on the PATH.
DEBIAN_PYTHON = "/usr/bin/python3"
# Past 256 KiB, zgc run and a generated main read a file in pieces.
NOISE = random.Random(1).randbytes(300_000)

# Values on both sides of each size at which MessagePack or CBOR changes to a wider head.
VALUES = """
sizes = [0, 1, 15, 16, 23, 24, 31, 32, 255, 256, 65535, 65536]
values = [None, True, False, 1.5, 1e300, "é€", *(sign * 2 ** bits for bits in range(64) for sign in (1, -1))]
for n in sizes:
    values += [n, "x" * n, b"\\xc1" * n, [None] * n, dict.fromkeys(range(n), 0)]
values.append({"all": list(values), "deep": [[[{"a": [[], {}]}]]]})
record = {"id": 70000, "tags": ["a" * 40, [1.5, {}]], "data": b"\\xc1\\xff"}
"""


def needs_tool(name):
    return unittest.skipUnless(shutil.which(name), f"needs {name}")


def needs_module(name):
    found = shutil.which(DEBIAN_PYTHON) and call(DEBIAN_PYTHON, "-c", f"import {name}").returncode == 0
    return unittest.skipUnless(found, f"needs python3-{name}")


def cuts(data):
    """Every proper prefix but the empty one."""
    return [data[:length] for length in range(1, len(data))]


def changed(data, at, amount, layout="B"):
    """A copy with an amount added to the number at one place."""
    copy = bytearray(data)
    struct.pack_into(layout, copy, at, struct.unpack_from(layout, data, at)[0] + amount)
    return bytes(copy)


def off_by_one(data, at, layout="B"):
    return [changed(data, at, amount, layout) for amount in (-1, 1)]


class FormatCase(Case):
    def assert_format(self, name, accept, reject):
        spec = FORMATS / f"{name}.zg"
        for way, command in (("interpreted", [ZGC, "run", spec]), ("compiled", [self.compile(spec, "--engine", "stream")])):
            with self.subTest(way):
                self.assert_language(command, accept, reject)

    def encoded(self, program):
        """The list `files` that a program leaves, when Debian's Python runs it."""
        program = f"{VALUES}{textwrap.dedent(program)}\nfor file in files: print(file.hex())"
        return [bytes.fromhex(line) for line in self.succeed(DEBIAN_PYTHON, "-c", program).stdout.splitlines()]

    def written(self, path, *command, **options):
        self.succeed(*command, **options)
        return path.read_bytes()


class Values(FormatCase):
    @needs_module("msgpack")
    def test_msgpack(self):
        record, *files = self.encoded("""
            import msgpack
            values += [msgpack.ExtType(5, bytes(n)) for n in (2, 4, 8, *sizes)]
            values += [msgpack.Timestamp(seconds, 1) for seconds in (1, 2 ** 40)]
            files = [*map(msgpack.packb, [record, *values]), msgpack.packb(1.5, use_single_float=True)]
        """)
        # The record ends with the length 2 and two bytes, and here the last is made one that starts no value.
        damaged = [*cuts(record), *off_by_one(record[:-1] + b"\xc1", len(record) - 3), changed(record, 0, 1),
                   *(file[:-1] for file in files if len(file) > 1), b"\xdb\xff\xff\xff\xffx", b"\xdd\xff\xff\xff\xff\0"]
        self.assert_format("msgpack", [record, *files, b"".join(files)], damaged)

    @needs_module("cbor2")
    def test_cbor(self):
        record, text, data, *files = self.encoded("""
            import cbor2, datetime, decimal, fractions, uuid
            values += [2 ** 80, decimal.Decimal("1.25"), fractions.Fraction(1, 3), uuid.UUID(int=5), {1, 2}, cbor2.undefined,
                       datetime.datetime(2020, 1, 2, tzinfo=datetime.timezone.utc), cbor2.CBORSimpleValue(99),
                       *(cbor2.CBORTag(tag, [0]) for tag in (6, 200, 2 ** 15, 2 ** 31, 2 ** 40))]
            files = [*map(cbor2.dumps, [record, "text", b"data", *values])]
            files += [cbor2.dumps(number, canonical=True) for number in (1.5, 100000.5)]
        """)
        # cbor2 writes neither indefinite lengths nor wider heads than it needs, but it reads both.
        by_hand = [b"\x9f" + record + b"\x9f\xff\xff", b"\xbf" + text + record + b"\xff", b"\x7f" + text * 2 + b"\xff",
                   b"\x82\x5f" + data * 2 + b"\xff\0", b"\x5b" + struct.pack(">Q", 1) + b"x", b"\x7b" + struct.pack(">Q", 1) + b"x",
                   b"\x9b" + struct.pack(">Q", 1) + b"\0", b"\xbb" + struct.pack(">Q", 1) + b"\0\0"]
        self.assertEqual(len(self.encoded(f"import cbor2\nfiles = [cbor2.dumps(cbor2.loads(x)) for x in {by_hand}]")), len(by_hand))
        damaged = [*cuts(record), *off_by_one(record, len(record) - 3), changed(record, 0, 1),
                   *(file[:-1] for file in files + by_hand if len(file) > 1),
                   b"\x7f" + data + b"\xff", b"\x5f\x5f\xff\xff", b"\xbf" + text + b"\xff", b"\x81\xff", b"\xf8\x1f", b"\x1c",
                   b"\x5f\x43ab\x41cd\xff", b"\x5b\x7f" + b"\xff" * 7, b"\x9b" + b"\xff" * 8]
        self.assert_format("cbor", [record, *files, *by_hand, b"".join(files + by_hand)], damaged)


class Nested(FormatCase):
    @unittest.skipUnless(CERTIFICATES, "needs ca-certificates")
    def test_der_certificates(self):
        files = [ssl.PEM_cert_to_DER_cert(path.read_text()) for path in CERTIFICATES]
        damaged = []
        for file in files[::8]:
            # A certificate and its first part both have two-byte lengths. Then comes the version: A0 03 02 01 02.
            self.assertEqual((file[:2], file[4:6], file[8:12]), (b"\x30\x82", b"\x30\x82", b"\xa0\x03\x02\x01"))
            damaged += [file[:-1], file[:len(file) // 2], file + b"\0", *off_by_one(file, 2, ">H"), *off_by_one(file, 11),
                        changed(file, 6, -1, ">H"), changed(file, 6, len(file), ">H")]
        self.assert_format("der", files, damaged)

    @needs_tool("openssl")
    def test_der_long_tags_and_lengths(self):
        path = self.folder / "item.der"

        def generate(text):
            settings = self.write("item.cnf", f"asn1 = {text}\n")
            return self.written(path, "openssl", "asn1parse", "-genconf", settings, "-noout", "-out", path)

        tagged = generate("EXPLICIT:1000A,EXPLICIT:31C,IMPLICIT:20000P,UTF8:text")
        long = [generate("SEQWRAP,OCTETSTRING:" + "x" * size) for size in (0, 127, 128, 256, 65_536, 300_000)]
        self.assert_format("der", [tagged, *long], [*cuts(tagged), *off_by_one(tagged, len(tagged) - 5),
                                                    *(file[:-1] for file in long), b"\x30\x80\0\0"])

    @needs_tool("protoc")
    def test_protobuf(self):
        def encode(text):
            done = self.succeed("protoc", "-I", FORMATS, "--encode=Node", "protobuf.proto", stdin=text.encode())
            return done.stdout.encode(errors="surrogateescape")

        def node(depth):
            readings = [rng.randrange(-2 ** 31, 2 ** 31) >> rng.randrange(32) for _ in range(rng.randrange(60))]
            children = "".join(f" children {{ {node(depth - 1)} }}" for _ in range(4 if depth else 0))
            return (f"id: {rng.randrange(-2 ** 63, 2 ** 63) >> rng.randrange(64)} name: '{'é' * rng.randrange(99)}' "
                    f"weight: {rng.random()} colour: {rng.randrange(2 ** 32)} readings: {readings}{children}")

        rng = random.Random(1)
        files = [encode(text) for text in ("", "id: -1", "children { " * 90 + "}" * 90, *map(node, range(6)))]
        small = encode("children { name: 'ab' readings: [1, 300] } children { id: 1 }")
        self.assertEqual(small, b"\x32\x09\x12\x02ab\x2a\x03\x02\xd8\x04\x32\x02\x08\x01")
        damaged = [*(file[:-1] for file in files[1:]), *cuts(small[:11]), *off_by_one(small, 1), *off_by_one(small, 3),
                   *off_by_one(small, 7), changed(small, 3, 11), changed(small, 10, 0x80), b"\x38\x01"]
        self.assert_format("protobuf", [small, *files], damaged)


class Files(FormatCase):
    def tree(self):
        """A folder with a link, a name too long for a header, and files that end on both sides of a block's end."""
        top = self.folder / "top"
        (top / ("d" * 90)).mkdir(parents=True)
        for size in (0, 1, 511, 512, 513, len(NOISE)):
            (top / f"file-{size}").write_bytes(NOISE[:size])
        (top / ("d" * 90) / ("é" * 40)).write_bytes(bytes(2048))
        (top / "link").symlink_to("file-1")
        os.link(top / "file-1", top / "twin")
        return top

    @needs_tool("tar")
    def test_tar(self):
        top, path = self.tree(), self.folder / "made.tar"
        files = [self.written(path, "tar", f"--format={kind}", f"--blocking-factor={blocks}", "-cf", path, "top", cwd=self.folder)
                 for kind in ("ustar", "pax", "gnu") for blocks in (1, 20)]
        for kind in (tarfile.USTAR_FORMAT, tarfile.PAX_FORMAT, tarfile.GNU_FORMAT):
            with tarfile.open(path, "w", format=kind) as archive:
                archive.add(top, "top")
            files.append(path.read_bytes())
        small = self.written(path, "tar", "--format=ustar", "--blocking-factor=1", "-cf", path, "file-512", "file-513", cwd=top)

        def with_size(header, size):
            at = header + 124
            return small[:at] + b"%011o" % size + small[at + 11:]

        damaged = [*(file[:-1] for file in files), small[:-512], small[:-1024], small[:700], small[1:], small + b"x" * 512,
                   with_size(0, 513), with_size(0, 0), with_size(1024, 512), with_size(1024, 1025), with_size(0, 8 ** 11 - 1),
                   changed(small, 124, 8), changed(small, 257, 1)]
        self.assert_format("tar", [small, with_size(0, 1), with_size(1024, 1024), *files], damaged)

    @needs_tool("sox")
    def test_wav(self):
        def by_python(channels, width, frames):
            with wave.open(file := io.BytesIO(), "wb") as sound:
                sound.setparams((channels, width, 8000, 0, "NONE", ""))
                sound.writeframes(NOISE[:channels * width * frames])
            return file.getvalue()

        def by_sox(*options):
            path = self.folder / "made.wav"
            return self.written(path, "sox", "-r", 8000, "-n", *options, path, "synth", "101s", "sine", 440)

        small, padded = by_python(1, 2, 3), by_sox("-b", 8)
        self.assertEqual((padded[36:44], len(padded)), (b"data" + struct.pack("<I", 101), 146))
        files = [small, padded, by_python(1, 1, 0), by_python(2, 3, 50_000), by_sox("-b", 24, "-c", 3), by_sox("-e", "float"),
                 by_sox("-e", "ima-adpcm")]
        unpadded = changed(padded[:-1], 4, -1, "<I")
        damaged = [*cuts(small), *(file[:-1] for file in files), *off_by_one(small, 4, "<I"), small + b"\0\0", unpadded,
                   changed(small, 40, 1, "<I"), changed(small, 40, -2, "<I"), changed(small, 16, 1, "<I"),
                   changed(small, 40, 2, "<I") + b"\0\0", changed(small, 40, 2 ** 31, "<I")]
        self.assert_format("wav", files, damaged)

    @needs_module("dpkt")
    def test_pcap(self):
        files = self.encoded("""
            import dpkt, importlib, io, sys

            def capture(order, nano, sizes):
                sys.byteorder = order  # dpkt looks here once, on import
                writer = importlib.reload(dpkt.pcap).Writer(file := io.BytesIO(), snaplen=65535, nano=nano)
                for time, size in enumerate(sizes):
                    datagram = dpkt.udp.UDP(data=b"x" * size, ulen=8 + size)
                    writer.writepkt(dpkt.ethernet.Ethernet(data=dpkt.ip.IP(p=17, data=datagram)), time + 0.5)
                return file.getvalue()

            files = [capture(order, nano, sizes) for sizes in ([5, 6], [], range(0, 1400, 2))
                     for nano in (False, True) for order in ("little", "big")]
        """)
        self.assertEqual({file[:4].hex() for file in files}, {"d4c3b2a1", "a1b2c3d4", "4d3cb2a1", "a1b23c4d"})
        little, big = files[:2]
        damaged = [*(file[:-1] for file in files), little[:24] + big[24:], big[:24] + little[24:]]
        for file, layout in ((little, "<I"), (big, ">I")):
            damaged += [file[:30], file + b"\0", *off_by_one(file, 32, layout), changed(file, 32, 2 ** 31, layout)]
        self.assert_format("pcap", files, damaged)


class Docs(Case):
    def test_examples(self):
        examples = re.findall(r"^```zg\n(.*?)^```", (ROOT / "docs" / "formats.md").read_text(encoding="utf-8"), re.M | re.S)
        self.assertTrue(examples)
        for example in examples:
            lists = (ast.literal_eval(f"[{re.search(word + ': (.*)', example)[1]}]") for word in ("accepts", "rejects"))
            accept, reject = ([text.encode("latin-1") for text in texts] for texts in lists)
            for engine in ENGINES:
                with self.subTest(example=example, engine=engine):
                    self.assert_language([ZGC, "run", self.write("example.zg", example), "--engine", engine], accept, reject)
