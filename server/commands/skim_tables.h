// The alphabet and the call lists, loaded from the files that the options name.
#pragma once

#include "decoder/alphabet.h"
#include "decoder/spotter/call_list.h"
#include "decoder/spotter/countries.h"
#include "server/commands/skim_options.h"

// All but the alphabet may be NULL.
typedef struct {
    Alphabet *alphabet;
    CallList *known;
    CallList *watched;
    CallList *blocked;
    Countries *countries;
} SkimTables;

// Takes zeroed tables. Release them whether or not it succeeds.
bool skim_tables_load(SkimTables *tables, const SkimOptions *options, Problem *problem);
void skim_tables_release(SkimTables *tables);

// Tells the user what is lost for want of MASTER.SCP or cty.dat.
void skim_tables_log_missing(const SkimTables *tables);
