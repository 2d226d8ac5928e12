# shellcheck shell=bash
# What the scripts in this folder share. Nothing here reads standard input, writes to standard output or
# changes the caller's folder, so a script can hand all three on to the program that it starts.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
build=$root/build/release

# Ends with the status that weft itself gives when the machine fails it.
fail() {
    echo "weft: $*" >&2
    exit 3
}

# missing_packages JOB…
missing_packages() {
    local job package wanted=()
    while read -r job package; do
        if [[ " $* " == *" $job "* ]]; then wanted+=("$package"); fi
    done <"$root/tools/packages.txt"
    if ! command -v dpkg-query >/dev/null; then
        [[ -f $build/build.ninja ]] || echo "weft: this is not Debian, so the build may need: ${wanted[*]}" >&2
        return
    fi
    local known
    known=$(dpkg-query --show --showformat='<${Package} ${db:Status-Status}>' "${wanted[@]}" 2>/dev/null) || true
    for package in "${wanted[@]}"; do
        [[ $known == *"<$package installed>"* ]] || echo "$package"
    done
}

# install_packages JOB…
install_packages() {
    local missing
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]})) || return 0

    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 -o Dpkg::Use-Pty=0)
    if ((EUID != 0)); then
        command -v sudo >/dev/null || fail "there is no sudo; as root, run: apt-get install ${missing[*]}"
        apt=(sudo "${apt[@]}")
    fi
    local install=("${apt[@]}" install --yes --no-install-recommends "${missing[@]}")
    echo "weft: installing ${missing[*]}" >&2
    # A first failure usually means that the package lists are missing or old.
    "${install[@]}" 2>/dev/null && return
    "${apt[@]}" update || true
    "${install[@]}" || fail "could not install ${missing[*]}"
}

# configure PRESET. The build of the program alone shares its folder with the whole, which adds to it later.
configure() {
    local fresh=(--fresh)
    # The cache holds absolute paths, so it is of no use once the project has been moved or copied.
    if [[ -f $build/build.ninja ]] && grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$build/CMakeCache.txt"; then
        if [[ $1 != release ]] || grep -qsxF "WEFT_TESTS:BOOL=ON" "$build/CMakeCache.txt"; then return; fi
        fresh=()
    fi
    (cd "$root" && cmake --preset "$1" "${fresh[@]}" --log-level=WARNING) || fail "could not configure the build"
}

# prepare "JOB…" TARGET…: installs the jobs' packages and brings the targets up to date.
# A second script that starts meanwhile waits for the first.
prepare() {
    local jobs
    local preset=${build##*/}
    read -ra jobs <<<"$1"
    if [[ $1 == build ]]; then preset=program; else jobs+=(develop); fi
    shift
    mkdir -p "$build" || fail "cannot write to $build"
    (
        flock 9
        install_packages "${jobs[@]}"
        configure "$preset"
        # Progress shows only if there is work to do.
        cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "$@" 2>&1 9>&- |
            sed -u -e '/Re-checking globbed directories/d' -e '/^ninja: no work to do/d'
        ((PIPESTATUS[0] == 0)) || fail "the build failed"
    ) 9>"$root/build/lock" </dev/null >&2 || exit 3
}
