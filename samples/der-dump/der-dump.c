// der-dump [FILE]: lists the items of a DER file. An item is printed before those inside it, so this takes a whole
// tree.
#include "asn1.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { UNIVERSAL_CLASS = 0, LONG_TAG = 0x1f, DEEPEST_INDENT = 40 };

static void print_tag(const unsigned char *tag, size_t size) {
    static const char *const classes[] = {"UNIVERSAL", "APPLICATION", "CONTEXT", "PRIVATE"};
    static const char *const universal_names[LONG_TAG] = {[1] = "BOOLEAN",
                                                          [2] = "INTEGER",
                                                          [3] = "BIT STRING",
                                                          [4] = "OCTET STRING",
                                                          [5] = "NULL",
                                                          [6] = "OBJECT IDENTIFIER",
                                                          [10] = "ENUMERATED",
                                                          [12] = "UTF8String",
                                                          [16] = "SEQUENCE",
                                                          [17] = "SET",
                                                          [19] = "PrintableString",
                                                          [20] = "T61String",
                                                          [22] = "IA5String",
                                                          [23] = "UTCTime",
                                                          [24] = "GeneralizedTime",
                                                          [30] = "BMPString"};
    unsigned tag_class = tag[0] >> 6;
    unsigned long number = size == 1 ? tag[0] & LONG_TAG : 0;
    for (size_t i = 1; i < size; i++)
        number = number << 7 | (tag[i] & 0x7f);
    if (tag_class == UNIVERSAL_CLASS && number < LONG_TAG && universal_names[number])
        puts(universal_names[number]);
    else
        printf("[%s %lu]\n", classes[tag_class], number);
}

static void print_item(const asn1_tree *tree, const asn1_node *item, size_t depth) {
    const asn1_node *length = asn1_first_child(item);
    int indent = depth < DEEPEST_INDENT ? (int)depth : DEEPEST_INDENT;
    printf("%6zu %6zu %6" PRId64 "  %*s", item->start, length->end - item->start, length->number, 2 * indent, "");
    size_t size;
    print_tag((const unsigned char *)asn1_node_text(tree, item, &size), length->start - item->start);
}

// A loop, since a file may nest deeper than the C stack can.
static void print_tree(const asn1_tree *tree) {
    puts("offset header length  tag");
    size_t depth = 0;
    for (const asn1_node *node = asn1_root(tree); node;) {
        if (node->rule == ASN1_RULE_ITEM) {
            print_item(tree, node, depth++);
            node = asn1_first_child(node);
        } else {
            for (; !asn1_next_sibling(node) && asn1_parent(node); depth--)
                node = asn1_parent(node);
            node = asn1_next_sibling(node);
        }
    }
}

static void report_reject(const char *path, const char *text, size_t length, const asn1_result *result) {
    static const char pem_start[] = "-----BEGIN";
    fprintf(stderr, "%s: byte %zu: ", path, result->position);
    if (length >= strlen(pem_start) && memcmp(text, pem_start, strlen(pem_start)) == 0)
        fputs("this is PEM; convert it with openssl x509 -outform DER\n", stderr);
    else if (result->has_scope_start)
        fprintf(stderr, "the length of the item at byte %zu does not match its contents\n", result->scope_start);
    else if (result->reason == ASN1_REASON_CONDITION)
        fputs("the length of an item does not match its contents\n", stderr);
    else if (result->position == length)
        fputs("the file ends too soon\n", stderr);
    else
        fprintf(stderr, "expected %s\n", result->expected);
}

static int dump(const char *path, const char *text, size_t length) {
    asn1_result result;
    asn1_tree *tree;
    asn1_status status = asn1_parse(text, length, NULL, &result, &tree);
    if (status == ASN1_REJECT) {
        report_reject(path, text, length, &result);
        return 1;
    }
    if (status != ASN1_ACCEPT) {
        fprintf(stderr, "%s: past a limit of memory or steps\n", path);
        return 2;
    }
    print_tree(tree);
    asn1_free_tree(tree);
    return 0;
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
        fputs("usage: der-dump [FILE]\n", stderr);
        return 2;
    }
    const char *path = argc == 2 ? argv[1] : "<stdin>";
    size_t length;
    char *text = argc < 2 || freopen(path, "rb", stdin) ? read_all(stdin, &length) : NULL;
    if (!text) {
        perror(path);
        return 2;
    }
    int status = dump(path, text, length);
    free(text);
    return status;
}
