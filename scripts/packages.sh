# shellcheck shell=bash
# The Debian packages that Brass needs, and how to get them. Sourced by the other scripts.

BUILD_PACKAGES=(
    cmake gcc libc6-dev make pkgconf
    libfftw3-dev libjansson-dev libliquid-dev libsndfile1-dev libuv1-dev
    libwebsockets-dev libwebsockets-evlib-uv
    libexpat1-dev libinih-dev libsoapysdr-dev
    libmosquitto-dev libsqlite3-dev libssl-dev
    hamradio-files
    libgpiod-dev
)

TEST_PACKAGES=(
    libcmocka-dev chromium ebook2cw sox
    g++ dbus-daemon iproute2 soapyremote-server soapysdr0.8-module-remote
    mosquitto mosquitto-clients nginx-light openssl sqlite3
    libhamlib-utils time
    clang libclang-rt-dev clang-format clang-tidy shellcheck
)

# Debian starts these on installing them, some open to the network. The tests start their own, so
# any that is installed here is left stopped and disabled.
declare -A SERVICE_OF=(
    [mosquitto]=mosquitto.service
    [nginx-light]=nginx.service
    [soapyremote-server]=soapyremote-server.service
)

is_installed() {
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

install_missing() {
    if ! command -v apt-get >/dev/null; then
        echo "This system has no apt-get, so these must be installed already: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    local services=()
    if command -v systemctl >/dev/null; then
        for package in "${missing[@]}"; do
            [[ -z ${SERVICE_OF[$package]:-} ]] || services+=("${SERVICE_OF[$package]}")
        done
    fi
    "${as_root[@]}" apt-get update -qq
    ((${#services[@]} == 0)) || "${as_root[@]}" systemctl mask "${services[@]}"
    local status=0
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-install-recommends "${missing[@]}" >&2 || status=$?
    if ((${#services[@]} > 0)); then
        "${as_root[@]}" systemctl unmask "${services[@]}"
        ((status != 0)) || "${as_root[@]}" systemctl disable "${services[@]}"
    fi
    return "$status"
}

install_build_packages() {
    install_missing "${BUILD_PACKAGES[@]}"
}

install_test_packages() {
    local packages=("${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}")
    # A Node.js from elsewhere brings its own npm, and conflicts with Debian's.
    command -v npm >/dev/null || packages+=(nodejs npm)
    # To run the other processors' vector code.
    [[ $(uname -m) != x86_64 ]] || packages+=(qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross)
    install_missing "${packages[@]}"
    if [[ ! node_modules/.package-lock.json -nt package-lock.json ]]; then
        npm ci --no-audit --no-fund
    fi
}
