# shellcheck shell=bash
# Completes brass's commands, options and choices, as its own --help lists them.

_brass_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$cur")
}

_brass() {
    # shellcheck disable=SC2034 # _init_completion sets them all
    local cur prev words cword split
    _init_completion -s || return
    if ((cword == 1)); then
        _brass_offer "$("$1" --help 2>/dev/null | awk '/^  [-a-z]/ { print $1 }')"
        return
    fi
    local help
    help=$("$1" "${words[1]}" --help 2>/dev/null) || return

    # If the last word is an option that takes a value: the value's name, and any choices.
    local pattern=$'\n'"  ${prev//[^a-z0-9-]/_} ([A-Z][^ ]*)"$'[^\n]*(\n +one of: ([^\n]*))?'
    if [[ $prev == --* && $help =~ $pattern ]]; then
        case ${BASH_REMATCH[1]} in
        FILE | SOURCE) _filedir ;;
        FOLDER) _filedir -d ;;
        *) _brass_offer "${BASH_REMATCH[3]//,/}" ;;
        esac
    elif [[ $cur == -* ]]; then
        _brass_offer "$(awk '/^  --/ { print $1 }' <<<"$help")"
    elif [[ ${help%%$'\n'*} == *FILE* ]]; then
        _filedir
    fi
}

complete -F _brass brass
