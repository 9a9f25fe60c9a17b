// Makes a word that only one side accepts shorter and plainer, for as long as the referee says that it still is one.
#pragma once

#include "workbench/compare/nodes.h"
#include "workbench/compare/referee.h"

// Both work in place, until no change helps or the budget is stopped.
void shrink_tree(const Referee *referee, unsigned side, const BinaryForm *form, Nodes *nodes, Budget *budget);
void shrink_word(const Referee *referee, unsigned side, Word *word, Budget *budget);
