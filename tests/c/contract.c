/* contract PART +FILE... -FILE...: holds a generated recognizer to its API, on inputs to accept (+) and reject (-).
   PART is `answers` or `faults`. It prints each input's place and reason, which must be the same on every target. */
#include "checks.h"

enum { LONGEST_INPUT = 1 << 12, AMPLE = 1 << 22, ALL_SIZES_UP_TO = 1 << 12, PIECES = RECOG_STREAM + 1 };

/* A way is an engine, or PIECES. */
static Outcome run_way(Input input, int way, recog_options options) {
    options.engine = way == PIECES ? RECOG_AUTO : (recog_engine)way;
    return way == PIECES ? run_in_pieces(input, options, 1, 2) : run_whole(input, options);
}

static Outcome run_on_heap(Input input, int way, recog_options options, Heap *heap) {
    options.allocate = allocate;
    options.release = release;
    options.context = heap;
    Outcome outcome = run_way(input, way, options);
    CHECK(!heap->live);
    return outcome;
}

/* The workspace ends where its block does, and starts at any alignment. */
static Outcome run_in_workspace(Input input, int way, size_t size, size_t misalignment) {
    char *block = malloc(size + misalignment + !size);
    CHECK(block);
    memset(block, 0xA5, size < ALL_SIZES_UP_TO ? size : ALL_SIZES_UP_TO);
    Heap heap = {0};
    Outcome outcome =
        run_on_heap(input, way, (recog_options){.workspace = block + misalignment, .workspace_size = size}, &heap);
    CHECK(!heap.calls && outcome.result.peak_memory <= size);
    free(block);
    return outcome;
}

static void check_defaults(Input input, recog_status wanted) {
    recog_result result;
    CHECK(recog_run(input.text, input.length, NULL, NULL) == wanted);
    CHECK(recog_run(input.text, input.length, NULL, &result) == wanted && result.engine != RECOG_AUTO);
    CHECK((result.reason == RECOG_REASON_NONE) == (wanted == RECOG_ACCEPT));
    CHECK(recog_accepts(input.text, input.length) == (wanted == RECOG_ACCEPT));
    recog_stream *stream = recog_begin(NULL);
    recog_feed(stream, input.text, input.length);
    CHECK(recog_finish(stream, NULL) == wanted);
}

static void check_answers(Input input, recog_status wanted) {
    check_defaults(input, wanted);
    for (int way = RECOG_AUTO; way <= PIECES; way++) {
        Outcome outcome = run_way(input, way, (recog_options){0});
        CHECK(outcome.status == wanted);
        CHECK(way == RECOG_AUTO || (int)outcome.result.engine == (way == PIECES ? RECOG_STREAM : way));
        size_t size = way == RECOG_LOGSPACE ? recog_workspace_size(input.length) : AMPLE;
        CHECK(run_in_workspace(input, way, size, 1 + input.length % 7).status == wanted);
    }
    Outcome whole = run_way(input, RECOG_STREAM, (recog_options){0});
    for (size_t cut = 0; cut <= input.length; cut++)
        check_same_outcome(whole, run_in_pieces(input, (recog_options){0}, cut, SIZE_MAX));
    check_same_outcome(whole, run_in_pieces(input, (recog_options){0}, 1, 1));
    printf("%d %d %lu %s\n", whole.status, whole.result.reason, (unsigned long)whole.result.position,
           whole.result.expected);
}

static void check_within(Outcome outcome, recog_status wanted, recog_status limit) {
    CHECK(outcome.status == wanted || outcome.status == limit);
}

/* Each allocation fails alone, and then with all that follow it. */
static void check_failing_allocations(Input input, recog_status wanted, int way) {
    Heap sound = {0};
    Outcome outcome = run_on_heap(input, way, (recog_options){0}, &sound);
    CHECK(outcome.status == wanted && (sound.calls || !outcome.result.peak_memory));
    for (size_t call = 1; call <= sound.calls; call++) {
        Heap once = {0, 0, call, call}, for_good = {0, 0, call, SIZE_MAX};
        check_within(run_on_heap(input, way, (recog_options){0}, &once), wanted, RECOG_OUT_OF_MEMORY);
        check_within(run_on_heap(input, way, (recog_options){0}, &for_good), wanted, RECOG_OUT_OF_MEMORY);
    }
}

/* Memory is carved in multiples of eight, so steps of seven fail each carving in turn, at every alignment. */
static void check_scarce_memory(Input input, recog_status wanted, int way) {
    size_t enough = recog_workspace_size(input.length);
    bool has_space_bound = way == RECOG_AUTO || way == RECOG_LOGSPACE;
    size_t most = has_space_bound ? enough : run_in_workspace(input, way, AMPLE, 0).result.peak_memory;
    for (size_t size = 0; size < most; size += way == RECOG_LOGSPACE ? 57 : 7 + size / ALL_SIZES_UP_TO * 64)
        check_within(run_in_workspace(input, way, size, size % 8), wanted, RECOG_OUT_OF_MEMORY);
    for (size_t misalignment = 0; has_space_bound && misalignment < 8; misalignment++)
        CHECK(run_in_workspace(input, way, enough, misalignment).status == wanted);
    for (size_t limit = 1; limit < 2 * most; limit += 1 + limit / 2) {
        Outcome outcome = run_way(input, way, (recog_options){.memory_limit = limit});
        check_within(outcome, wanted, has_space_bound && limit >= enough ? wanted : RECOG_OUT_OF_MEMORY);
        CHECK(outcome.result.peak_memory <= limit);
    }
}

static void check_scarce_steps(Input input, recog_status wanted, int way) {
    enum { OVERSHOOT = 5000 };
    uint64_t needed = run_way(input, way, (recog_options){0}).result.steps;
    for (uint64_t limit = 1; limit < needed; limit += 1 + limit / 32) {
        Outcome outcome = run_way(input, way, (recog_options){.step_limit = limit});
        check_within(outcome, wanted, RECOG_OUT_OF_STEPS);
        CHECK(outcome.result.steps <= limit + OVERSHOOT);
    }
    CHECK(run_way(input, way, (recog_options){.step_limit = needed + 1}).status == wanted);
    CHECK(run_way(input, way, (recog_options){.step_limit = UINT64_MAX, .memory_limit = SIZE_MAX}).status == wanted);
}

static void check_faults(Input input, recog_status wanted) {
    for (int way = RECOG_AUTO; way <= PIECES; way++) {
        check_failing_allocations(input, wanted, way);
        check_scarce_memory(input, wanted, way);
        check_scarce_steps(input, wanted, way);
    }
    printf("%d\n", wanted);
}

static void check_without_input(void) {
    recog_result result;
    CHECK(recog_run(NULL, 0, NULL, NULL) == recog_run("", 0, NULL, NULL));
    CHECK(!recog_feed(NULL, "a", 1) && recog_finish(NULL, &result) == RECOG_OUT_OF_MEMORY);
    CHECK(recog_finish(recog_begin(&(recog_options){.engine = RECOG_CHART}), &result) == RECOG_TOO_LARGE);
    CHECK(result.reason == RECOG_REASON_NO_ENGINE);
    for (size_t length = 1; length < 0x10000; length += 1 + length / 2)
        CHECK(recog_workspace_size(length * length) <= 4 * recog_workspace_size(length));
    CHECK(recog_workspace_size(SIZE_MAX) <= RECOG_WORKSPACE_MAX);
}

int main(int argc, char **argv) {
    check_without_input();
    for (int i = 2; i < argc; i++) {
        char bytes[LONGEST_INPUT];
        FILE *file = fopen(argv[i] + 1, "rb");
        CHECK(file);
        size_t length = fread(bytes, 1, sizeof bytes, file);
        fclose(file);
        char *text = malloc(length + !length);
        CHECK(text && length < sizeof bytes);
        Input input = {memcpy(text, bytes, length), length};
        fprintf(stderr, "input %d\n", i - 2);
        (strcmp(argv[1], "faults") ? check_answers : check_faults)(input,
                                                                   *argv[i] == '+' ? RECOG_ACCEPT : RECOG_REJECT);
        free(text);
    }
    return 0;
}
