ZGC ?= zgc

resp-reader: resp-reader.o command.o
resp-reader.o: command.h

%.c %.h: %.zg
	$(ZGC) $< --engine stream -d -o $*.c

# Keep the generated C, which make would otherwise delete.
.SECONDARY:
