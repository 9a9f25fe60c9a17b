ZGC ?= zgc

der-dump: der-dump.o asn1.o
der-dump.o: asn1.h

%.c %.h: %.zg
	$(ZGC) $< --engine stream -d -o $*.c

# Keep the generated C, which make would otherwise delete.
.SECONDARY:
