ZGC ?= zgc

calculator: calculator.o arithmetic.o
calculator.o: arithmetic.h

%.c %.h: %.zg
	$(ZGC) $< --engine stream -d -o $*.c

# Keep the generated C, which make would otherwise delete.
.SECONDARY:
