// Looks for a difference beyond the reach of difference.h, among members that go through each alternative of each spec.
// Finding none proves nothing.
#pragma once

#include "workbench/compare/difference.h"
#include "workbench/compare/referee.h"

// Sets the side and the word, which has at most `longest` symbols and may not be a shortest one.
bool probe_for_difference(const Referee *referee, uint64_t longest, Budget *budget, Difference *difference);
