# Shared by the run scripts, which set `root` to the checkout. All messages go to standard error.

jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
library_packages=(g++ make ninja-build cmake libboost-dev)
example_packages=("${library_packages[@]}" libcli11-dev nlohmann-json3-dev libzip-dev libpugixml-dev)

installed() {
    local pattern=$1
    # Debian's versioned Boost packages conflict, so installing the default one would remove the user's.
    [[ $pattern == libboost-dev ]] && pattern='libboost1.*[0-9]-dev'
    [[ $(dpkg-query -W -f '${Status}\n' "$pattern" 2>/dev/null) == *'ok installed'* ]]
}

# Installs those of the named Debian packages that are missing.
need_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "If a step below fails, install your system's equivalents of these Debian packages: $*" >&2
        return
    fi
    local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
    for package; do
        installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
            exit 1
        fi
        apt=(sudo "${apt[@]}")
    fi
    echo "Installing missing Debian packages: ${missing[*]}" >&2
    # Standard input may hold the user's data, which apt would swallow.
    "${apt[@]}" update </dev/null >&2 || echo "apt-get update failed; trying the package lists at hand." >&2
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2
}

# configure BUILD_DIR [CMAKE_OPTION]...
configure() {
    # Make compiles no program until lifetest::compiled is linked, and so leaves cores idle.
    local generator=${CMAKE_GENERATOR:-$(command -v ninja >/dev/null && echo Ninja)}
    env ${generator:+"CMAKE_GENERATOR=$generator"} cmake -S "$root" -B "$@" --log-level=WARNING </dev/null >&2
}

# build BUILD_DIR TARGET...
build() { cmake --build "$1" --parallel "$jobs" --target "${@:2}" </dev/null >&2; }
