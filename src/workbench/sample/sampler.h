// Prints random members of a language, as different from each other as the language allows.
#pragma once

#include "workbench/search/prefixes.h"

typedef struct {
    uint64_t count, seed;
    uint64_t length; // UNBOUNDED for any
} SampleRequest;

// No when there is no such member. The budget's steps are what one sample may take.
Answer print_samples(const Language *language, SampleRequest request, Budget *budget);
