// What the theory says of a spec: the class that it belongs to, and the bounds that are proved for that class.
#pragma once

#include "base/text.h"
#include "syntax/machine.h"

// Appends `label: value` lines for `zgc check`: the class of a grammar or machine, whether a machine is
// deterministic, and the paper's bounds. They say nothing of zgc's own engines.
void spec_describe_class(Text *out, Job *job, const Spec *spec);
