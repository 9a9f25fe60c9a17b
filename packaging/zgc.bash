# Bash completion for zgc. It needs nothing from the bash-completion package.
# shellcheck shell=bash

_zgc_flags() {
    case $1 in
    run) echo -s --lines --escaped --engine --memory --steps --stats ;;
    check) echo --states --capture ;;
    empty) echo --memory --steps ;;
    convert) echo --to -o --output ;;
    explain) echo -s --format --memory --steps ;;
    sample) echo --count --length --cover --seed --memory --steps ;;
    list | diff) echo --max-length --memory --steps ;;
    draw) echo -o --output --format --rules ;;
    *) echo -o --output -d --header --main --prefix --engine --capture ;;
    esac
    echo --from --start --accept-by --input --help --version
}

# Adds those of the words that begin as the caller's $current does.
_zgc_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$*" -- "$current")
}

# Adds the folders, and the files whose names match the regular expression.
_zgc_offer_files() {
    local path
    compopt -o filenames 2>/dev/null
    while IFS= read -r path; do
        if [[ -d ${path/#\~/$HOME} || $path =~ $1 ]]; then
            COMPREPLY+=("$path")
        fi
    done < <(compgen -f -- "$current")
}

_zgc() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command=${COMP_WORDS[1]}
    local specs='\.(zg|abnf|jff|cfg|y)$'
    COMPREPLY=()
    # Bash splits --flag=value into three words.
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    case $previous in
    --engine) _zgc_offer auto logspace chart stream ;;
    --to) _zgc_offer cnf z cfgc ulgc t-normal machine tapes sweeping ;;
    --format)
        if [[ $command == draw ]]; then
            _zgc_offer svg dot html
        else
            _zgc_offer text dot json
        fi
        ;;
    --from) _zgc_offer zg abnf jff cfg y ;;
    --accept-by) _zgc_offer final-state empty-stack ;;
    --input) _zgc_offer utf8 bytes ;;
    -o | --output | --header) _zgc_offer_files . ;;
    --capture) _zgc_offer all ;;
    -s | --prefix | --start | --rules | --memory | --steps | --count | --length | --seed | --max-length) ;;
    *)
        if [[ $current == -* ]]; then
            _zgc_offer "$(_zgc_flags "$command")"
        elif ((COMP_CWORD == 1)); then
            _zgc_offer run check convert explain sample list empty diff draw
            _zgc_offer_files "$specs"
        elif [[ " ${COMP_WORDS[*]} " == *" --from "* ]] ||
            { ((COMP_CWORD > 2)) && [[ $command == run || $command == explain ]]; }; then
            _zgc_offer_files .
        else
            _zgc_offer_files "$specs"
        fi
        ;;
    esac
    return 0
}

complete -F _zgc zgc
