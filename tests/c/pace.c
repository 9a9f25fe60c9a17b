/* pace LIMIT LENGTH COST GROWTH FROM [COST GROWTH FROM]...: counts steps on a task as the stream engine would, without
   the work. From position FROM on, a symbol costs COST steps, plus GROWTH for each symbol since there.
   LIMIT 0 is the default. Prints the position reached and the steps. */
#include "runtime/core/task.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static uint64_t number(const char *text) {
    return strtoull(text, NULL, 10);
}

static uint64_t cost_at(char **stretch, size_t position) {
    while (stretch[3] && number(stretch[5]) <= position)
        stretch += 3;
    return number(stretch[0]) + number(stretch[1]) * (position - number(stretch[2]));
}

int main(int argc, char **argv) {
    static const zg_grammar grammar;
    if (argc < 6 || argc % 3)
        return 2;
    zg_task task;
    zg_task_open(&task, &grammar, &(recog_options){.step_limit = number(argv[1])});
    size_t position = 0;
    for (size_t length = number(argv[2]); position < length; position++) {
        zg_note_position(&task, position);
        if (!zg_steps(&task, cost_at(argv + 3, position)))
            break;
    }
    printf("%zu %" PRIu64 "\n", position, task.result.steps);
    return 0;
}
