/* Decides the texts with each engine, in a few KiB, and prints outcomes that must be the same on every
   target. On AVR it prints to the serial port, and ends by sleeping, at which simavr exits. */
#include "recog.h"

#include <stdio.h>
#include <string.h>

/* From a file that the test writes. */
extern const char *const texts[]; /* up to NULL */
extern const recog_engine first_engine, last_engine;

#ifdef __AVR__
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

static int put_serial(char character, FILE *file) {
    (void)file;
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = character;
    return 0;
}

static void start(void) {
    UCSR0B = 1 << TXEN0;
    fdevopen(put_serial, NULL);
}

static void stop(void) {
    cli();
    sleep_mode();
}
#else
static void start(void) {}
static void stop(void) {}
#endif

enum { WORKSPACE_SIZE = 7000, FEW_STEPS = 5 };

/* Sizes of pointers differ, and with them the memory taken. Only with a workspace is the memo's size the same. */
static void decide(const char *text, const recog_options *options, bool prints_steps) {
    recog_result result;
    recog_status status = recog_run(text, strlen(text), options, &result);
    printf("%d %d %lu %lu %s;\n", (int)status, (int)result.reason, (unsigned long)result.position,
           prints_steps ? (unsigned long)result.steps : 0, result.expected);
}

static void decide_in_workspace(const char *text, recog_options options) {
    int64_t workspace[WORKSPACE_SIZE / sizeof(int64_t)];
    options.workspace = workspace;
    options.workspace_size = sizeof workspace;
    decide(text, &options, true);
    options.step_limit = FEW_STEPS;
    decide(text, &options, true);
}

int main(void) {
    void (*volatile in_own_frame)(const char *, recog_options) = decide_in_workspace; /* to leave the heap room */
    start();
    for (size_t i = 0; texts[i]; i++)
        for (int engine = first_engine; engine <= (int)last_engine; engine++) {
            recog_options options = {.engine = (recog_engine)engine};
            if (first_engine != RECOG_LOGSPACE) /* alone it has no heap, and would take more stack than there is */
                decide(texts[i], &options, false);
            in_own_frame(texts[i], options);
        }
    size_t size = recog_workspace_size(60000);
    printf("%lu;\n", size < 0xFFFFUL ? (unsigned long)size : 0xFFFFUL);
    stop();
    return 0;
}
