// check-isbn ISBN...: a small program around a generated recognizer. isbn.h comes from isbn.zg.
#include "isbn.h"

#include <stdio.h>
#include <string.h>

static bool check(const char *text) {
    isbn_result result;
    isbn_status status = isbn_run(text, strlen(text), NULL, &result);
    if (status == ISBN_ACCEPT)
        printf("%s: valid\n", text);
    else if (status != ISBN_REJECT)
        printf("%s: could not be checked\n", text);
    else if (result.reason == ISBN_REASON_CONDITION)
        printf("%s: wrong check digit\n", text);
    else if (result.reason == ISBN_REASON_UNEXPECTED)
        printf("%s: at byte %zu, expected %s\n", text, result.position + 1, result.expected);
    else
        printf("%s: not an ISBN\n", text);
    return status == ISBN_ACCEPT;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fputs("usage: check-isbn ISBN...\n", stderr);
        return 2;
    }
    int status = 0;
    for (int i = 1; i < argc; i++)
        if (!check(argv[i]))
            status = 1;
    return status;
}
