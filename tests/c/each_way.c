/* Linked with a generated main that is compiled as generated_main. Before that prints its lines, this checks that
   recog_accepts, a run with options and a run in pieces agree on each file. */
#include "checks.h"

int generated_main(int argc, char **argv);

static recog_status in_pieces(const char *text, size_t length, size_t piece, recog_result *result) {
    recog_stream *stream = recog_begin(NULL);
    for (size_t at = 0; at < length; at += piece)
        recog_feed(stream, text + at, length - at < piece ? length - at : piece);
    return recog_finish(stream, result);
}

int main(int argc, char **argv) {
    static char text[1 << 16];
    for (int i = 1; i < argc; i++) {
        FILE *file = fopen(argv[i], "rb");
        CHECK(file);
        size_t length = fread(text, 1, sizeof text, file);
        fclose(file);
        recog_options options = {.engine = RECOG_STREAM};
        recog_result whole, other;
        recog_status status = recog_run(text, length, &options, &whole);
        CHECK(recog_accepts(text, length) == (status == RECOG_ACCEPT));
        CHECK(recog_run(text, length, NULL, &other) == status && other.position == whole.position);
        for (size_t piece = 1; piece < 100; piece = 3 * piece + 2)
            CHECK(in_pieces(text, length, piece, &other) == status && other.position == whole.position);
    }
    return generated_main(argc, argv);
}
