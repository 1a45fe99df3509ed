# Writes the table that server/network/http/web_files.h declares. Takes -Dfiles=LIST and -Doutput=FILE.
set(arrays "")
set(rows "")
foreach(path ${files})
  string(MAKE_C_IDENTIFIER ${path} name)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const unsigned char ${name}[] = {${bytes}};\n")
  string(APPEND rows "    {\"/${path}\", ${name}, sizeof ${name}},\n")
endforeach()
file(WRITE ${output} "#include \"server/network/http/web_files.h\"\n\n${arrays}
const WebFile WEB_FILES[] = {\n${rows}    {0},\n};\n")
