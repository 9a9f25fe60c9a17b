/* Start-up for a Cortex-M, and the call that asks a debugger or an emulator for a service (semihosting). */
#ifdef QEMU_USER
#define SEMIHOST svc 0xab   /* qemu-arm runs the same Thumb code on an application core, which asks this way */
#else
#define SEMIHOST bkpt 0xab
#endif

    .syntax unified
    .thumb

    .section .vectors, "a"
    .word stack_end, reset, halt, halt

    .text
    .global reset
    .thumb_func
reset:
    ldr r0, =stack_end      /* a chip has loaded this from the vectors, but qemu-arm has not */
    mov sp, r0
    ldr r1, =stack_start    /* paint the stack, so that main can see how much of it gets used */
    ldr r2, =0xa5a5a5a5
1:  stmia r1!, {r2}
    cmp r1, r0
    blo 1b
    ldr r1, =bss_end        /* zero the static data, which starts where the stack ends */
    movs r2, #0
2:  stmia r0!, {r2}
    cmp r0, r1
    blo 2b
    bl main
    ldr r1, =0x20026        /* "the application exited" */
    cmp r0, #0
    beq 3f
    subs r1, #3             /* "run-time error" */
3:  movs r0, #0x18          /* SYS_EXIT */
    SEMIHOST
    .thumb_func
halt:
    b halt

    .global print
    .thumb_func
print:
    mov r1, r0
    movs r0, #4             /* SYS_WRITE0 */
    SEMIHOST
    bx lr
