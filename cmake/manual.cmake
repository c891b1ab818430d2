# Writes the manual page from the program's own help, so that the two cannot differ.
# Run with -DPROGRAM=... -DVERSION=... -DOUTPUT=... -P.

function(help_of result)
  execute_process(COMMAND "${PROGRAM}" ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(STRIP "${text}" text)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  set(${result} ".nf\n${text}\n.fi\n" PARENT_SCOPE)
endfunction()

help_of(overview)
set(page ".TH CMDSIG 1 \"\" \"cmdsig ${VERSION}\"
.SH NAME
cmdsig \\- compile, inspect and validate GPU command signatures
.SH DESCRIPTION
${overview}.SH COMMANDS
")
string(REGEX MATCHALL "\n  [a-z]+  " commands "${overview}")
foreach(command IN LISTS commands)
  string(STRIP "${command}" command)
  help_of(help ${command})
  string(APPEND page ".SS ${command}\n${help}")
endforeach()
file(WRITE "${OUTPUT}" "${page}")
