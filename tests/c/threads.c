/* threads ACCEPTED REJECTED: several threads call one recognizer at once, on every engine. For ThreadSanitizer. */
#include "checks.h"

#include <pthread.h>

enum { THREADS = 4, ROUNDS = 20 };

static void *work(void *arguments) {
    char **texts = arguments;
    for (int round = 0; round < ROUNDS; round++)
        for (int wanted = RECOG_ACCEPT; wanted <= RECOG_REJECT; wanted++) {
            Input input = {texts[wanted], strlen(texts[wanted])};
            CHECK((int)run_whole(input, (recog_options){.engine = (recog_engine)(round % 4)}).status == wanted);
            CHECK((int)run_in_pieces(input, (recog_options){0}, 1, 1).status == wanted);
        }
    return NULL;
}

int main(int argc, char **argv) {
    pthread_t threads[THREADS];
    CHECK(argc == 3);
    for (int i = 0; i < THREADS; i++)
        CHECK(!pthread_create(&threads[i], NULL, work, argv + 1));
    for (int i = 0; i < THREADS; i++)
        CHECK(!pthread_join(threads[i], NULL));
    return 0;
}
