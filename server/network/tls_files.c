#include "server/network/tls_files.h"

#include <errno.h>
#include <openssl/ssl.h>
#include <string.h>
#include <unistd.h>

static bool is_readable(const char *path, Problem *problem) {
    return access(path, R_OK) == 0 ||
           problem_set(problem, "cannot read %s for TLS: %s", path, strerror(errno));
}

bool tls_files_check(const char *certificate, const char *key, Problem *problem) {
    if (!is_readable(certificate, problem) || !is_readable(key, problem)) {
        return false;
    }
    SSL_CTX *context = SSL_CTX_new(TLS_server_method());
    if (!context) {
        return problem_set(problem, "OpenSSL cannot start; check its configuration");
    }
    // Without a passphrase to try, OpenSSL would ask for one on the terminal.
    SSL_CTX_set_default_passwd_cb_userdata(context, "");
    bool usable = SSL_CTX_use_certificate_chain_file(context, certificate) == 1 &&
                  SSL_CTX_use_PrivateKey_file(context, key, SSL_FILETYPE_PEM) == 1 &&
                  SSL_CTX_check_private_key(context) == 1;
    SSL_CTX_free(context);
    return usable || problem_set(problem,
                                 "cannot use %s and %s for TLS; they must be a certificate and its "
                                 "own key, in PEM and without a passphrase",
                                 certificate, key);
}
