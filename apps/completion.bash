# SPDX-License-Identifier: GPL-3.0-or-later
# Bash completion for sstvconv. The words come from the program itself: its help, and the choices
# that it lists when it refuses a value.

_sstvconv_choices() {
    "$@" 2>&1 </dev/null | sed -n 's/.*choose from //p' | tr -d ,
}

_sstvconv() {
    local program=$1 word=$2 before=$3 command=${COMP_WORDS[1]} words=
    local encode=("$program" encode pattern:bars -m martin1 -o /dev/null)
    local television=("$program" tv-encode pattern:bars -s pal --rate 20M -o /dev/null)
    if ((COMP_CWORD == 1)); then
        words=$(_sstvconv_choices "$program" '?')
    elif [[ $word == -* ]]; then
        words=$("$program" "$command" --help 2>/dev/null | sed -n 's/^ \+\(-., \)\?\(--[a-z-]*\).*/\2/p')
    else
        case $command:$before in
        *:-m | *:--mode | *:--fit) words=$(_sstvconv_choices "${encode[@]}" "$before" '?') ;;
        decode:--signal | decode:--detector | decode:--emphasis | decode:--format)
            words=$(_sstvconv_choices "$program" decode /dev/null --iq "$before" '?') ;;
        tv-*:-s | tv-*:--standard | tv-*:--modulation) words=$(_sstvconv_choices "${television[@]}" "$before" '?') ;;
        tv-*:--format)
            words=$(for kind in none am; do _sstvconv_choices "${television[@]}" --modulation $kind --format '?'; done) ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _sstvconv sstvconv
