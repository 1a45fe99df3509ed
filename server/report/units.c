#include "server/report/units.h"

#include <math.h>
#include <stdio.h>

Formatted format_time(double seconds) {
    Formatted time;
    double hours = floor(seconds / 3600);
    int minute = (int)fmod(seconds / 60, 60);
    int second = (int)fmod(seconds, 60);
    if (hours > 0) {
        (void)snprintf(time.text, sizeof time.text, "%.0f:%02d:%02d", hours, minute, second);
    } else {
        (void)snprintf(time.text, sizeof time.text, "%d:%02d", minute, second);
    }
    return time;
}

Formatted format_frequency(double freq_hz, bool absolute) {
    Formatted frequency;
    if (absolute) {
        (void)snprintf(frequency.text, sizeof frequency.text, "%.2f kHz", freq_hz / 1000);
    } else {
        (void)snprintf(frequency.text, sizeof frequency.text, "%ld Hz", lround(freq_hz));
    }
    return frequency;
}
