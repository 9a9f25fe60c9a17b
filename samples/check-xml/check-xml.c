// check-xml [FILE]: the grammar checks the syntax, and the callback refuses an end tag with the wrong name.
#include "xml.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST_NESTING = 1000 };

typedef struct {
    const char *text;
    xml_node name; // the latest; a child comes just before its tag
    xml_node open_names[DEEPEST_NESTING];
    size_t depth;
    xml_rule refused;
} Document;

static size_t length_of(const xml_node *node) {
    return node->end - node->start;
}

static bool same_text(const char *text, const xml_node *one, const xml_node *other) {
    return length_of(one) == length_of(other) && memcmp(text + one->start, text + other->start, length_of(one)) == 0;
}

static bool match_tags(void *context, const xml_node *node) {
    Document *document = context;
    if (node->rule == XML_RULE_TAG_NAME) {
        document->name = *node;
    } else if (node->rule == XML_RULE_START_TAG && document->depth < DEEPEST_NESTING) {
        document->open_names[document->depth++] = document->name;
    } else if (node->rule == XML_RULE_END_TAG &&
               same_text(document->text, &document->name, &document->open_names[document->depth - 1])) {
        document->depth--;
    } else {
        document->refused = node->rule;
        return false;
    }
    return true;
}

// As an editor counts: a column is a character, a byte-order mark is none, and a line ends with LF, CRLF or CR.
static void print_place(const char *text, size_t position) {
    size_t line = 1, column = 1;
    for (size_t i = position >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0; i < position; i++) {
        if (text[i] == '\r' || text[i] == '\n') {
            line += text[i] == '\r' || i == 0 || text[i - 1] != '\r';
            column = 1;
        } else if ((text[i] & 0xc0) != 0x80) {
            column++;
        }
    }
    fprintf(stderr, "%zu:%zu", line, column);
}

static void print_open_tag(const Document *document) {
    const xml_node *name = &document->open_names[document->depth - 1];
    fprintf(stderr, "<%.*s> from ", (int)length_of(name), document->text + name->start);
    print_place(document->text, name->start - 1);
}

static void print_cause(const Document *document, size_t length, const xml_result *result) {
    if (result->reason == XML_REASON_REFUSED && document->refused == XML_RULE_END_TAG) {
        fprintf(stderr, "</%.*s> does not close ", (int)length_of(&document->name),
                document->text + document->name.start);
        print_open_tag(document);
    } else if (result->reason == XML_REASON_REFUSED) {
        fprintf(stderr, "elements nest more than %d deep", DEEPEST_NESTING);
    } else if (result->reason == XML_REASON_NOT_UTF8) {
        fputs("not UTF-8; save the file in that encoding", stderr);
    } else if (result->position == length && document->depth > 0) {
        fputs("the file ends inside ", stderr);
        print_open_tag(document);
    } else if (result->position == length) {
        fputs(length == 0 ? "the file is empty" : "the file ends too soon", stderr);
    } else {
        fprintf(stderr, "expected %s", result->expected);
    }
}

static int check(const char *path, const char *text, size_t length) {
    Document document = {.text = text};
    xml_options options = {.on_node = match_tags, .context = &document};
    xml_result result;
    xml_status status = xml_run(text, length, &options, &result);
    if (status == XML_ACCEPT)
        return 0;
    if (status != XML_REJECT) {
        fprintf(stderr, "%s: past a limit of memory or steps\n", path);
        return 2;
    }
    fprintf(stderr, "%s:", path);
    print_place(text, result.position);
    fputs(": ", stderr);
    print_cause(&document, length, &result);
    fputc('\n', stderr);
    return 1;
}

// Returns NULL on failure, with the cause in errno.
static char *read_all(FILE *file, size_t *length) {
    char *text = NULL;
    *length = 0;
    for (size_t capacity = 4096;; capacity *= 2) {
        char *larger = realloc(text, capacity);
        if (!larger)
            break;
        text = larger;
        *length += fread(text + *length, 1, capacity - *length, file);
        if (ferror(file))
            break;
        if (*length < capacity)
            return text;
    }
    free(text);
    return NULL;
}

int main(int argc, char **argv) {
    if (argc > 2) {
        fputs("usage: check-xml [FILE]\n", stderr);
        return 2;
    }
    const char *path = argc == 2 ? argv[1] : "<stdin>";
    size_t length;
    char *text = argc < 2 || freopen(path, "rb", stdin) ? read_all(stdin, &length) : NULL;
    if (!text) {
        perror(path);
        return 2;
    }
    int status = check(path, text, length);
    free(text);
    return status;
}
