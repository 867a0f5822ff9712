# shellcheck shell=bash disable=SC2034
# Python, under the names that it has on each system. The packaging scripts source this file.

# On Windows, `python3` may be only a link to the Microsoft Store.
python=python3
"$python" -c '' 2>/dev/null || python=python

# Creates a virtual environment in the folder $1, and sets `environment_bin` to the folder of its programs.
create_environment() {
    "$python" -m venv "$1"
    if [ -d "$1/Scripts" ]; then environment_bin=$1/Scripts; else environment_bin=$1/bin; fi
}
