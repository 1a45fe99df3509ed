// `brass devices`: lists the radios that SoapySDR finds.
#include <string.h>
#include <strings.h>

#include "server/commands/commands.h"
#include "server/config/options.h"
#include "server/config/settings.h"
#include "server/radio/drivers.h"
#include "server/radio/survey.h"
#include "server/system/log.h"

int devices_command(int argc, char **argv) {
    const char *args = "";
    const Usage usage = {
        .command = "devices",
        .summary = "Lists the radios that SoapySDR finds, with the source to give and what can be "
                   "set.\nARGS, such as driver=rtlsdr, narrows the search; without it, network "
                   "drivers search the network.",
        .operand_name = "ARGS",
        .operand = &args,
        .operand_optional = true,
    };
    int status = EXIT_DONE;
    if (!options_parse(&usage, argc, argv, &status)) {
        return status;
    }
    args += strncasecmp(args, RADIO_PREFIX, strlen(RADIO_PREFIX)) == 0 ? strlen(RADIO_PREFIX) : 0;
    drivers_log_to(log_line);
    if (survey_print_radios(args, stdout) == 0) {
        log_line("no radio was found; plug it in, and install its driver, such as "
                 "soapysdr-module-rtlsdr (installed: %s)",
                 drivers_installed().text);
    }
    return EXIT_DONE;
}
