// Checks plotter jobs on a bare Cortex-M: no heap, no operating system, and one static workspace.
#include "plot.h"

void print(const char *text);                          // start.S
extern const volatile unsigned char stack_start[2048]; // board.ld

enum { STACK_PAINT = 0xa5, SQUARES = 100 };

static unsigned char workspace[PLOT_WORKSPACE_MAX];
static char received[SQUARES * 10];
static size_t received_length;

static void print_figure(const char *name, size_t number) {
    char digits[24] = {0}, *first = digits + sizeof digits - 1;
    *--first = '\n';
    do
        *--first = (char)('0' + number % 10);
    while (number /= 10);
    print(name);
    print(first);
}

// Stands in for a serial port.
static void receive(const char *text, int times) {
    for (; times > 0; times--)
        for (const char *c = text; *c && received_length < sizeof received; c++)
            received[received_length++] = *c;
}

// Decides what was received, and says whether the answer was the expected one.
static bool decide(plot_status expected) {
    plot_options options = {.workspace = workspace, .workspace_size = sizeof workspace, .step_limit = 500000000};
    plot_status status = plot_run(received, received_length, &options, NULL);
    print(status == PLOT_ACCEPT ? "accept" : status == PLOT_REJECT ? "reject" : "undecided");
    print_figure(" a job of length ", received_length);
    received_length = 0;
    return status == expected;
}

static size_t stack_used(void) {
    size_t untouched = 0;
    while (untouched < sizeof stack_start && stack_start[untouched] == STACK_PAINT)
        untouched++;
    return sizeof stack_start - untouched;
}

int main(void) {
    bool right = true;
    receive("N[E[S]]W", 1);
    right &= decide(PLOT_ACCEPT);
    receive("N]E[SW", 1);
    right &= decide(PLOT_REJECT);
    receive("[NNEESSWW]", SQUARES);
    right &= decide(PLOT_ACCEPT);
    receive("[NNEESSWW]", SQUARES - 1);
    receive("[NNEESSW]", 1);
    right &= decide(PLOT_REJECT);

    print_figure("stack used: ", stack_used());
    print_figure("workspace for any length: ", sizeof workspace);
    print_figure("workspace for 1000 bytes: ", plot_workspace_size(1000));
    return right ? 0 : 1;
}
