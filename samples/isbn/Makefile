ZGC ?= zgc

check-isbn: check-isbn.o isbn.o
check-isbn.o: isbn.h

%.c %.h: %.zg
	$(ZGC) $< -d -o $*.c

# Keep the generated C, which make would otherwise delete.
.SECONDARY:
