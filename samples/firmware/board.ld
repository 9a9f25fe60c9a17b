/* 256 KiB of flash and 20 KiB of RAM. The stack lies lowest, so an overflow faults and spoils no data. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x08000000, LENGTH = 256K
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 20K
}
ENTRY(reset)

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH
    .bss (NOLOAD) : {
        stack_start = .;
        . += 3K;
        stack_end = .;
        *(.bss*) *(COMMON)
        . = ALIGN(4);
        bss_end = .;
    } > RAM
    .data : { *(.data*) } > RAM
}
ASSERT(SIZEOF(.data) == 0, "start.S does not copy initialized data to RAM")
