# Completion for bash and zsh: source this file from your profile, with varve on the PATH.
# The script comes from the command itself, so it always has the options of the installed version.
eval "$(varve completion)"
