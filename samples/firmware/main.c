// Checks DER that lies in flash, on a bare Cortex-M: no heap, no operating system, and one static workspace.
#include "der.h"

void print(const char *text);                                   // start.S
extern const volatile unsigned char stack_start[], stack_end[]; // board.ld

typedef struct {
    const char *start;
    size_t length;
} Image;
extern const Image manifest, damaged_manifest, nest, nest_cut_short; // images.S

enum { STACK_PAINT = 0xa5 };

static unsigned char workspace[DER_WORKSPACE_MAX];

static void print_number(const char *before, size_t number) {
    char digits[12] = {0}, *first = digits + sizeof digits - 1;
    do
        *--first = (char)('0' + number % 10);
    while (number /= 10);
    print(before);
    print(first);
}

static der_status check(const Image *image) {
    der_options options = {.workspace = workspace, .workspace_size = sizeof workspace, .step_limit = 50000000};
    der_result result;
    der_status status = der_run(image->start, image->length, &options, &result);
    print_number(status == DER_ACCEPT ? "accept " : status == DER_REJECT ? "reject " : "undecided ", image->length);
    print(" bytes");
    if (status == DER_REJECT && result.has_position)
        print_number(" at offset ", result.position);
    print("\n");
    return status;
}

static size_t stack_used(void) {
    const volatile unsigned char *lowest = stack_start;
    while (*lowest == STACK_PAINT)
        lowest++;
    return (uintptr_t)stack_end - (uintptr_t)lowest;
}

int main(void) {
    bool right = check(&manifest) == DER_ACCEPT;
    right &= check(&damaged_manifest) == DER_REJECT;
    right &= check(&nest) == DER_ACCEPT;
    right &= check(&nest_cut_short) == DER_REJECT;

    print_number("stack used: ", stack_used());
    print_number("\nworkspace for any length: ", sizeof workspace);
    print("\n");
    return right ? 0 : 1;
}
