ZGC ?= zgc

query: query.o select.o
query.o: select.h

%.c %.h: %.zg
	$(ZGC) $< --engine stream -d -o $*.c

# Keep the generated C, which make would otherwise delete.
.SECONDARY:
