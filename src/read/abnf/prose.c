#include "read/abnf/prose.h"

#include <stdbool.h>
#include <string.h>

// Whether each string and each piece of prose closes where RFC 5234 says, and leaves no stray sign outside.
static bool is_well_formed(const char *line) {
    static const char signs[] = "\"<;\n>!$&'+,:?@\\^`{|}~";
    for (line += strcspn(line, signs); *line == '"' || *line == '<'; line += 1 + strcspn(line + 1, signs)) {
        line += 1 + strcspn(line + 1, *line == '"' ? "\"\n" : ">\n");
        if (*line == '\n' || !*line)
            return false;
    }
    return *line == ';' || *line == '\n' || !*line;
}

// The '>' that ends the prose if quotes count in it, or null.
static char *end_past_quotes(char *prose) {
    enum { LONGEST_QUOTE = 8 };
    for (char *at = prose + 1; *(at += strcspn(at, "\"<>\n")); at++) {
        if (*at != '"')
            return *at == '>' ? at : NULL;
        size_t length = strcspn(++at, "\"\n");
        if (at[length] != '"' || length > LONGEST_QUOTE)
            return NULL;
        at += length;
    }
    return NULL;
}

static void blank_prose(char *line) {
    for (char *at = line; *(at += strcspn(at, "\"<;\n")) == '"' || *at == '<'; at++) {
        const char *end = *at == '<' ? end_past_quotes(at) : NULL;
        if (end)
            memset(at + 1, ' ', (size_t)(end - at - 1));
        at += 1 + strcspn(at + 1, *at == '"' ? "\"\n" : ">\n");
        if (*at == '\n' || !*at)
            return;
    }
}

void abnf_mend_prose(char *text) {
    for (char *line = text; *line; line += strspn(line, "\n")) {
        if (!is_well_formed(line))
            blank_prose(line);
        line += strcspn(line, "\n");
    }
}
