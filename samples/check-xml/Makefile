ZGC ?= zgc

check-xml: check-xml.o xml.o
check-xml.o: xml.h

%.c %.h: %.zg
	$(ZGC) $< --engine stream -d -o $*.c

# Keep the generated C, which make would otherwise delete.
.SECONDARY:
