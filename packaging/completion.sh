# shellcheck shell=bash
# Completes Diorama's commands, flags and options, which it asks the program for.

_diorama() {
  local word=${COMP_WORDS[COMP_CWORD]} choices=
  if ((COMP_CWORD == 1)); then
    choices=$("$1" --help | awk '/^Subcommands/ { on = 1 } on && /^  [a-z]/ { print $1 }')
  elif [[ $3 == -D ]]; then
    choices=$("$1" options --markdown | grep -oE '^\| .[a-z_]+\.[a-z_]+' | cut -c4- | sed 's/$/=/')
    compopt -o nospace 2>/dev/null
  elif [[ $word == -* ]]; then
    choices=$("$1" "${COMP_WORDS[1]}" --help | grep -oE -- '--[a-z][a-z-]+' | sort -u)
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _diorama diorama
