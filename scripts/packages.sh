# shellcheck shell=bash
# The Debian packages that Brass needs, and how to get them. Sourced by the other scripts.

# On a system without apt, Brass looks for what follows the colon: a header, or else a program. That
# is the package's own name where there is no colon, and nothing where "-" follows.
BUILD_PACKAGES=(
    cmake gcc:cc libc6-dev:stdio.h make pkgconf:pkg-config
    libfftw3-dev:fftw3.h libjansson-dev:jansson.h libliquid-dev:liquid/liquid.h
    libsndfile1-dev:sndfile.h libuv1-dev:uv.h libexpat1-dev:expat.h libinih-dev:ini.h
    libwebsockets-dev:libwebsockets.h libwebsockets-evlib-uv:- libssl-dev:openssl/ssl.h
    libsoapysdr-dev:SoapySDR/Device.h libgpiod-dev:gpiod.h
    libmosquitto-dev:mosquitto.h libsqlite3-dev:sqlite3.h hamradio-files:-
)

DEB_PACKAGES=(dpkg-dev:dpkg-shlibdeps file)

TEST_PACKAGES=(
    libcmocka-dev:cmocka.h "chromium:${CHROMIUM:-chromium}" ebook2cw sox
    g++:c++ dbus-daemon iproute2:ip soapyremote-server:SoapySDRServer soapysdr0.8-module-remote:-
    mosquitto mosquitto-clients:mosquitto_sub nginx openssl sqlite3
    libhamlib-utils:rigctld time bash-completion:- groff-base:groff
    clang libclang-rt-dev:- clang-format clang-tidy shellcheck
)

# To run the other processors' vector code.
X86_TEST_PACKAGES=(
    qemu-user:qemu-aarch64 gcc-aarch64-linux-gnu:aarch64-linux-gnu-gcc libc6-dev-arm64-cross:-
)

# Debian starts a service of the same name on installing each of these, some open to the network.
# The tests start their own, so any that is installed here is left stopped and disabled.
SERVICE_PACKAGES=(mosquitto nginx soapyremote-server)

OLDEST_NODE=18

has_program() {
    type -P "$1" >/dev/null
}

is_present() {
    case $1 in
    *.h) cc -E -x c - <<<"#include <$1>" &>/dev/null ;;
    *) has_program "$1" || [[ -x /usr/sbin/$1 ]] ;;
    esac
}

require_present() {
    local entry missing=() unchecked=()
    for entry in "$@"; do
        if [[ ${entry#*:} == - ]]; then
            unchecked+=("${entry%%:*}")
        elif ! is_present "${entry#*:}"; then
            missing+=("${entry%%:*}" "${entry#*:}")
        fi
    done
    ((${#missing[@]} > 0)) || return 0
    {
        echo "This system has no apt-get. Install its own packages for these, and run $0 again."
        printf '  %-24s %s\n' "DEBIAN'S NAME" "NOT FOUND" "${missing[@]}"
        echo "Also, if it has them as separate packages: ${unchecked[*]}"
    } >&2
    return 1
}

is_installed() {
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installing may itself bring systemctl, so each call looks for it afresh.
control_service() {
    ! has_program systemctl || as_root systemctl --quiet "$@"
}

apt_install() {
    local package services=() status=0
    for package in "${SERVICE_PACKAGES[@]}"; do
        [[ " $* " != *" $package "* ]] || services+=("$package")
    done
    as_root apt-get update -qq
    ((${#services[@]} == 0)) ||
        echo "Keeping ${services[*]} from starting; ignore any error that they are masked."
    for package in "${services[@]}"; do
        control_service mask "$package.service"
    done
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-install-recommends "$@" || status=$?
    for package in "${services[@]}"; do
        control_service unmask "$package.service"
        ! is_installed "$package" || control_service disable "$package.service"
    done
    return "$status"
}

install_missing() {
    if ! has_program apt-get; then
        require_present "$@"
        return
    fi
    local package missing=()
    for package in "${@%%:*}"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)) && ! has_program sudo; then
        echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
        return 1
    fi
    echo "Installing ${missing[*]}" >&2
    apt_install "${missing[@]}" >&2
}

install_build_packages() {
    install_missing "${BUILD_PACKAGES[@]}"
}

install_deb_packages() {
    install_missing "${BUILD_PACKAGES[@]}" "${DEB_PACKAGES[@]}"
}

install_test_packages() {
    local packages=("${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}")
    ! has_program apt-get || packages+=("${DEB_PACKAGES[@]}")
    # A Node.js from elsewhere brings its own npm, and conflicts with Debian's.
    has_program npm || packages+=(nodejs:node npm)
    [[ $(uname -m) != x86_64 ]] || packages+=("${X86_TEST_PACKAGES[@]}")
    install_missing "${packages[@]}"
    if (($(node --print 'parseInt(process.versions.node)') < OLDEST_NODE)); then
        echo "The tests need Node.js $OLDEST_NODE or later, not $(node --version)." >&2
        return 1
    fi
    if [[ ! node_modules/.package-lock.json -nt package-lock.json ]]; then
        npm ci --no-audit --no-fund
    fi
}
