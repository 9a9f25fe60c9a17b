// calculator EXPRESSION...: prints the value of each. Nodes come children first, so a stack of values is enough.
#include "arithmetic.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The alternatives of `expression`, in the spec's order.
enum { NUMBER, PARENTHESES, NEGATE, ADD, SUBTRACT, MULTIPLY, DIVIDE };

typedef struct {
    const char *text;
    long long *values;
    size_t count;
    const char *error;
    size_t error_end;
} Calculation;

static bool product_overflows(long long left, long long right) {
    if (left > 0)
        return right > LLONG_MAX / left || right < LLONG_MIN / left;
    if (right > 0)
        return left < LLONG_MIN / right;
    return left != 0 && right < LLONG_MAX / left;
}

// Returns what went wrong, or NULL. Overflow is undefined in C, so each test comes before its operation.
static const char *apply(unsigned operation, long long left, long long right, long long *value) {
    switch (operation) {
    case ADD:
        if (right > 0 ? left > LLONG_MAX - right : left < LLONG_MIN - right)
            return "overflow";
        *value = left + right;
        break;
    case NEGATE:
    case SUBTRACT:
        if (right > 0 ? left < LLONG_MIN + right : left > LLONG_MAX + right)
            return "overflow";
        *value = left - right;
        break;
    case MULTIPLY:
        if (product_overflows(left, right))
            return "overflow";
        *value = left * right;
        break;
    case DIVIDE:
        if (right == 0)
            return "division by zero";
        if (left == LLONG_MIN && right == -1)
            return "overflow";
        *value = left / right;
        break;
    case PARENTHESES:
        *value = right;
    }
    return NULL;
}

static const char *read_number(const char *digits, long long *value) {
    errno = 0;
    *value = strtoll(digits, NULL, 10);
    return errno == ERANGE ? "overflow" : NULL;
}

static bool evaluate(void *context, const arithmetic_node *node) {
    Calculation *calculation = context;
    long long right = node->children > 0 ? calculation->values[--calculation->count] : 0;
    long long left = node->children > 1 ? calculation->values[--calculation->count] : 0;
    long long *value = &calculation->values[calculation->count++];
    calculation->error = node->alternative == NUMBER ? read_number(calculation->text + node->start, value)
                                                     : apply(node->alternative, left, right, value);
    calculation->error_end = node->end;
    return !calculation->error;
}

static bool calculate(const char *text) {
    size_t length = strlen(text);
    // Every value on the stack has a digit of its own in the text.
    Calculation calculation = {.text = text, .values = calloc(length + 1, sizeof(long long))};
    arithmetic_options options = {.on_node = evaluate, .context = &calculation};
    arithmetic_result result;
    arithmetic_status status =
        calculation.values ? arithmetic_run(text, length, &options, &result) : ARITHMETIC_OUT_OF_MEMORY;
    if (status == ARITHMETIC_ACCEPT)
        printf("%lld\n", calculation.values[0]);
    else if (status != ARITHMETIC_REJECT)
        fprintf(stderr, "'%s': past a limit of memory or steps\n", text);
    else if (result.reason == ARITHMETIC_REASON_REFUSED)
        fprintf(stderr, "'%s': column %zu: %s in %.*s\n", text, result.position + 1, calculation.error,
                (int)(calculation.error_end - result.position), text + result.position);
    else if (result.position == length)
        fprintf(stderr, "'%s': column %zu: the expression ends too soon\n", text, length + 1);
    else
        fprintf(stderr, "'%s': column %zu: expected %s\n", text, result.position + 1, result.expected);
    free(calculation.values);
    return status == ARITHMETIC_ACCEPT;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fputs("usage: calculator EXPRESSION...\n", stderr);
        return 2;
    }
    int status = 0;
    for (int i = 1; i < argc; i++)
        if (!calculate(argv[i]))
            status = 1;
    return status;
}
