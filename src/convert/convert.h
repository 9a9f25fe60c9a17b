// A spec in, a spec with the same language and a given form out, as text that loads again.
#pragma once

#include "base/text.h"
#include "syntax/spec.h"

typedef enum { FORM_CNF, FORM_Z, FORM_CFGC, FORM_ULGC, FORM_T_NORMAL, FORM_MACHINE, FORM_TAPES, FORM_SWEEPING } Form;
extern const char *const form_names[]; // by Form, and ended by null

// False after an error that says why the spec has no such form, or which limit the result would pass.
bool convert_spec(Text *out, Job *job, const Spec *spec, Form form);
