// Where a call is, from the country file cty.dat.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "common/problem.h"

typedef struct Countries Countries;

typedef struct {
    const char *country; // valid as long as the Countries are
    const char *continent;
    int cq_zone;
    int itu_zone;
} Place;

// NULL on failure.
Countries *countries_parse(const char *text, Problem *problem);
void countries_destroy(Countries *countries);

// A NULL table has no countries.
size_t countries_count(const Countries *countries);

// Heeds portable forms: EA8/DL1ABC is in the Canary Islands, and DL1ABC/MM is nowhere.
bool countries_find(const Countries *countries, const char *call, Place *place);

// Whether the text starts with a prefix that some country uses.
bool countries_know_prefix(const Countries *countries, const char *text, size_t length);
