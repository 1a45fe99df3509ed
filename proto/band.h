// The amateur bands by name, with edges wide enough for every region.
#pragma once

// Such as "20m"; NULL outside every band.
const char *band_name(double freq_hz);

// The band's name as Brass writes it, from "20m", "20M" or "20"; NULL if there is no such band.
const char *band_named(const char *text);
