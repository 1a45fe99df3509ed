// The alphabet, the band plan and the call lists, loaded once for all receivers.
#pragma once

#include "decoder/alphabet.h"
#include "decoder/spotter/call_list.h"
#include "decoder/spotter/countries.h"
#include "server/config/settings.h"
#include "server/skimmer/band_plan.h"

// The lists may be NULL.
typedef struct {
    Alphabet *alphabet;
    BandPlan band_plan;
    CallList *known;
    CallList *watched;
    CallList *blocked;
    Countries *countries;
} SkimTables;

// Takes zeroed tables. Release them whether or not it succeeds.
bool skim_tables_load(SkimTables *tables, const DecodingOptions *options, Problem *problem);
void skim_tables_release(SkimTables *tables);

// Tells the user what is lost for want of MASTER.SCP or cty.dat.
void skim_tables_log_missing(const SkimTables *tables);

// The built-in alphabet, changed by the table at `path` unless that is NULL. NULL on failure.
Alphabet *skim_tables_read_alphabet(const char *path, Problem *problem);
