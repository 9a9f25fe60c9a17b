// resp-reader: takes Redis commands from standard input as they arrive, and answers PING and ECHO.
#define _POSIX_C_SOURCE 200809L
#include "command.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { PIECE_SIZE = 65536, LONGEST_COMMAND = 512 << 20 };
enum { EXIT_WRONG = 1, EXIT_TROUBLE = 2, EXIT_INCOMPLETE = 3 };

// Nodes are offsets, so the bytes of a command stay here until it is answered.
typedef struct {
    char *bytes;
    size_t start, end, capacity; // the command begins at `start`
    size_t offset;               // of the command, in the whole input
} Input;

typedef struct {
    size_t start, length;
} Word;

typedef struct {
    Word name, argument;
    size_t word_count;
} Command;

static void give_up(const char *cause) {
    fprintf(stderr, "resp-reader: %s\n", cause);
    exit(EXIT_TROUBLE);
}

// Waits for more bytes. False at the end of the input.
static bool read_piece(Input *input) {
    if (input->start > 0) {
        input->end -= input->start;
        memmove(input->bytes, input->bytes + input->start, input->end);
        input->start = 0;
    }
    if (input->end >= LONGEST_COMMAND)
        give_up("a command is longer than 512 MiB");
    if (input->capacity - input->end < PIECE_SIZE) {
        input->capacity = 2 * input->end + PIECE_SIZE;
        char *larger = realloc(input->bytes, input->capacity);
        if (!larger)
            give_up("out of memory");
        input->bytes = larger;
    }
    ssize_t length = read(STDIN_FILENO, input->bytes + input->end, PIECE_SIZE);
    if (length < 0)
        give_up(strerror(errno));
    input->end += (size_t)length;
    return length > 0;
}

static bool note_word(void *context, const command_node *node) {
    Command *command = context;
    Word word = {node->start, node->end - node->start};
    if (node->rule == COMMAND_RULE_BULK) {
        word.length = (size_t)node->number; // what %decimal read
        word.start = node->end - strlen("\r\n") - word.length;
    }
    if (command->word_count++ == 0)
        command->name = word;
    else
        command->argument = word;
    return true;
}

// With `prefix`, feeding stops where the command ends. The rest of that piece belongs to the next one.
static command_status read_command(Input *input, Command *command, command_result *result) {
    command_options options = {.prefix = true, .on_node = note_word, .context = command};
    command_stream *stream = command_begin(&options);
    size_t fed = 0;
    while (command_feed(stream, input->bytes + input->start + fed, input->end - input->start - fed)) {
        fed = input->end - input->start;
        if (!read_piece(input))
            break;
    }
    return command_finish(stream, result);
}

static bool is_named(const Command *command, const char *text, const char *name) {
    size_t length = command->name.length;
    return length == strlen(name) && strncasecmp(text + command->name.start, name, length) == 0;
}

static void answer(const Command *command, const char *text) {
    bool is_ping = is_named(command, text, "PING");
    if (!is_ping && !is_named(command, text, "ECHO")) {
        fputs("-ERR unknown command\r\n", stdout);
    } else if (command->word_count == 2) {
        printf("$%zu\r\n", command->argument.length);
        fwrite(text + command->argument.start, 1, command->argument.length, stdout);
        fputs("\r\n", stdout);
    } else {
        fputs(is_ping && command->word_count == 1 ? "+PONG\r\n" : "-ERR wrong number of arguments\r\n", stdout);
    }
    if (fflush(stdout) != 0 || ferror(stdout))
        give_up(strerror(errno));
}

static int report_reject(const command_result *result, size_t offset) {
    if (result->reason == COMMAND_REASON_INCOMPLETE) {
        fprintf(stderr, "incomplete: the input ends inside the command at byte %zu\n", offset);
        return EXIT_INCOMPLETE;
    }
    if (result->reason == COMMAND_REASON_CONDITION)
        fprintf(stderr, "wrong at byte %zu: a length does not match its data\n", offset + result->position);
    else
        fprintf(stderr, "wrong at byte %zu: expected %s\n", offset + result->position, result->expected);
    return EXIT_WRONG;
}

static int serve(Input *input) {
    while (input->start < input->end || read_piece(input)) {
        Command command = {0};
        command_result result;
        command_status status = read_command(input, &command, &result);
        if (status == COMMAND_REJECT)
            return report_reject(&result, input->offset);
        if (status != COMMAND_ACCEPT)
            give_up("a command is past a limit of memory or steps");
        if (command.word_count > 0)
            answer(&command, input->bytes + input->start);
        input->start += result.position;
        input->offset += result.position;
    }
    return EXIT_SUCCESS;
}

int main(void) {
    Input input = {0};
    int status = serve(&input);
    free(input.bytes);
    return status;
}
