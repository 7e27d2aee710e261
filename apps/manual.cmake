# SPDX-License-Identifier: GPL-3.0-or-later
# Writes the man page from the program's own help, so that the two cannot differ.
# It takes PROGRAM, VERSION and PAGE.
function(help_of result)
    execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
    set(${result} "${text}" PARENT_SCOPE)
endfunction()

function(add_section title text)
    string(REPLACE "\\" "\\e" text "${text}")
    string(REPLACE "-" "\\-" text "${text}")
    string(REPLACE "'" "\\(aq" text "${text}")
    string(REPLACE "\n." "\n\\&." text "${text}")
    file(APPEND ${PAGE} ".SH \"${title}\"\n.nf\n${text}.fi\n")
endfunction()

file(WRITE ${PAGE} ".TH SSTVCONV 1 \"\" \"gr-sstvconv ${VERSION}\" \"User Commands\"\n.SH NAME\n"
                   "sstvconv \\- convert between pictures, SSTV and analogue television\n")
help_of(overview)
add_section(DESCRIPTION "${overview}")
string(REGEX MATCH "Commands:(\n  [^\n]+)+" listing "${overview}")
string(REGEX MATCHALL "\n  [a-z-]+" commands "${listing}")
foreach(command IN LISTS commands)
    string(STRIP "${command}" command)
    string(TOUPPER ${command} title)
    help_of(text ${command})
    add_section(${title} "${text}")
endforeach()
file(APPEND ${PAGE} ".SH \"SEE ALSO\"\n.BR gnuradio-companion (1),\n"
                    "and the manual in share/doc/gr\\-sstvconv.\n")
