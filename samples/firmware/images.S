/* The inputs, in flash. A manifest is larger than all of the RAM, and the nest is deeper than the workspace holds. */
    .section .rodata

/* The head of a SEQUENCE whose items take so many bytes. */
.macro sequence size
    .byte 0x30, 0x82, (\size) >> 8, (\size) & 0xff
.endm

/* 24 bytes: a SEQUENCE of an INTEGER and an OCTET STRING of 16 bytes, which claims `digest_size`. */
.macro records count, digest_size=16
    .rept \count
    .byte 0x30, 22, 0x02, 2, 0x01, 0x00, 0x04, \digest_size
    .fill 16, 1, 0x5a
    .endr
.endm

/* An Image of main.c. */
.macro image name, start, end
    .balign 4
    .global \name
\name:
    .word \start, \end - \start
.endm

1:  sequence 1000*24
    records 1000
2:  image manifest, 1b, 2b

1:  sequence 1000*24
    records 500
    records 1, 17
    records 499
2:  image damaged_manifest, 1b, 2b

1:  .set depth, 3000
    .rept depth
    .set depth, depth - 1
    sequence 4*depth+2
    .endr
    .byte 0x05
2:  .byte 0x00              /* a NULL */
3:  image nest, 1b, 3b
    image nest_cut_short, 1b, 2b
