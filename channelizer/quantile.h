#pragma once

// The value that `share` (0 to 1) of the others lie below. Reorders `values`; `count` is at
// least 1.
float quantile(float *values, int count, float share);
