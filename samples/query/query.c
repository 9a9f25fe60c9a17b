// query 'SELECT a, b WHERE a < 3' < TABLE: prints the rows of a table of numbers that meet a condition.
// The table has commas between its cells, and the columns' names in its first line.
#include "select.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LINE = 4096, MOST_COLUMNS = 64 };
enum { OR, AND };                       // the first alternatives of `condition`
enum { EQUAL, LESS, AT_MOST, UNEQUAL }; // those of `comparison`

typedef struct {
    char text[LONGEST_LINE];
    const char *cells[MOST_COLUMNS];
    size_t count;
} Row;

typedef struct {
    const select_tree *tree;
    Row names, row;
    size_t line;
} Table;

static void fail(const Table *table, const char *problem) {
    fprintf(stderr, "query: line %zu of the table %s\n", table->line, problem);
    exit(2);
}

static bool read_row(Table *table, Row *row) {
    table->line++;
    if (!fgets(row->text, sizeof row->text, stdin))
        return false;
    if (!strchr(row->text, '\n') && !feof(stdin))
        fail(table, "is too long");
    row->count = 0;
    for (char *cell = strtok(row->text, ", \t\r\n"); cell; cell = strtok(NULL, ", \t\r\n")) {
        if (row->count == MOST_COLUMNS)
            fail(table, "has too many cells");
        row->cells[row->count++] = cell;
    }
    return true;
}

// A node's text has no blanks or comments at its ends.
static size_t place_of(const Table *table, const select_node *column) {
    size_t length;
    const char *name = select_node_text(table->tree, column, &length);
    for (size_t i = 0; i < table->names.count; i++)
        if (strlen(table->names.cells[i]) == length && !memcmp(table->names.cells[i], name, length))
            return i;
    fprintf(stderr, "query: the table has no column '%.*s'\n", (int)length, name);
    exit(2);
}

static long value_of(const Table *table, const select_node *operand) {
    size_t length;
    if (operand->rule == SELECT_RULE_NUMBER)
        return strtol(select_node_text(table->tree, operand, &length), NULL, 10);
    char *end;
    long value = strtol(table->row.cells[place_of(table, operand)], &end, 10);
    if (*end)
        fail(table, "has a cell that is no number");
    return value;
}

static bool holds(const Table *table, const select_node *node) {
    const select_node *first = select_first_child(node), *second = select_next_sibling(first);
    if (node->rule == SELECT_RULE_NEGATION)
        return !holds(table, first);
    if (node->rule == SELECT_RULE_CONDITION && node->alternative == OR)
        return holds(table, first) || holds(table, second);
    if (node->rule == SELECT_RULE_CONDITION)
        return holds(table, first) && (node->alternative != AND || holds(table, second));
    long left = value_of(table, first), right = value_of(table, second);
    return node->alternative == EQUAL     ? left == right
           : node->alternative == LESS    ? left < right
           : node->alternative == AT_MOST ? left <= right
                                          : left != right;
}

// The query's children are its columns, and then its condition if it has one.
static void print_if_wanted(const Table *table, const select_node *query) {
    const select_node *first = select_first_child(query), *condition = first;
    while (condition && condition->rule == SELECT_RULE_COLUMN)
        condition = select_next_sibling(condition);
    if (condition && !holds(table, condition))
        return;
    for (const select_node *column = first; column != condition; column = select_next_sibling(column))
        printf("%s%s", column == first ? "" : ",", table->row.cells[place_of(table, column)]);
    putchar('\n');
}

int main(int argc, char **argv) {
    if (argc != 2 || strlen(argv[1]) >= LONGEST_LINE) {
        fputs("usage: query 'SELECT a, b WHERE a < 3' < TABLE\n", stderr);
        return 2;
    }
    select_tree *tree;
    select_result result;
    if (select_parse(argv[1], strlen(argv[1]), NULL, &result, &tree) != SELECT_ACCEPT) {
        fprintf(stderr, "query: at byte %zu of the query: expected %s\n", result.position, result.expected);
        return 1;
    }
    Table table = {.tree = tree};
    for (bool has_names = read_row(&table, &table.names); has_names && read_row(&table, &table.row);)
        if (table.row.count == table.names.count && table.row.count)
            print_if_wanted(&table, select_root(tree));
        else if (table.row.count)
            fail(&table, "does not have a cell for each column");
    select_free_tree(tree);
    return 0;
}
