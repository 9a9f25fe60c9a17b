/* prefixes TEXT...: prints for each the length of its shortest prefix, or else `incomplete`, `wrong` or `undecided`.
   It must be the same whole and in pieces. */
#include "checks.h"

int main(int count, char **arguments) {
    for (int i = 1; i < count; i++) {
        Input input = {arguments[i], strlen(arguments[i])};
        Outcome whole = run_whole(input, (recog_options){.prefix = true});
        for (size_t size = 1; size <= input.length; size++)
            check_same_outcome(whole, run_in_pieces(input, (recog_options){.prefix = true}, size, size));
        if (whole.status == RECOG_ACCEPT)
            printf("%zu\n", whole.result.position);
        else
            puts(whole.status != RECOG_REJECT                     ? "undecided"
                 : whole.result.reason == RECOG_REASON_INCOMPLETE ? "incomplete"
                                                                  : "wrong");
        Outcome on_chart = run_whole(input, (recog_options){.engine = RECOG_CHART, .prefix = true});
        CHECK(on_chart.status == RECOG_TOO_LARGE && on_chart.result.reason == RECOG_REASON_NO_ENGINE);
    }
    return 0;
}
