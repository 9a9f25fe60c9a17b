// The least that a program can do with a recognizer: with -DPIECES by a stream, and else by recog_accepts.
#include "recog.h"

#include <string.h>

int main(int argc, char **argv) {
    const char *text = argv[argc - 1];
#ifdef PIECES
    recog_stream *stream = recog_begin(NULL);
    recog_feed(stream, text, strlen(text));
    return recog_finish(stream, NULL) != RECOG_ACCEPT;
#else
    return !recog_accepts(text, strlen(text));
#endif
}
