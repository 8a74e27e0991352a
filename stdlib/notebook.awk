# Turns a lesson into a Jupyter notebook. Comments become text, and each statement a cell.

function json(text,    i, c, result) {
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        result = result (c == "\n" ? "\\n" : c == "\\" || c == "\"" ? "\\" c : c)
    }
    return "\"" result "\""
}

# Outside backquotes, the signs of a formula are not markup.
function markdown(text,    i, c, result, in_code) {
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        in_code = c == "`" ? !in_code : in_code
        result = result (!in_code && index("\\*_<$[", c) ? "\\" : "") c
    }
    return result
}

function cell(kind, source, rest) {
    cells++
    printf "%s\n  {\"cell_type\": \"%s\", \"id\": \"cell-%d\", \"metadata\": {}, \"source\": %s%s}",
        (cells > 1 ? "," : ""), kind, cells, json(source), rest
}

function end_text() {
    while (match(prose, /`tutorial [0-9]+`/))
        prose = substr(prose, 1, RSTART - 1) "Notebook " substr(prose, RSTART + 10, RLENGTH - 11) \
            substr(prose, RSTART + RLENGTH)
    if (prose != "")
        cell("markdown", markdown(prose), "")
    prose = ""
}

BEGIN { printf "{\"nbformat\": 4, \"nbformat_minor\": 5, \"cells\": [" }
# The first line stays a heading.
/^#|^$/ { if (NR > 1) sub(/^# ?/, ""); prose = prose $0 "\n"; next }
{ end_text(); cell("code", $0, ", \"execution_count\": null, \"outputs\": []") }
END {
    end_text()
    print "],\n \"metadata\": {\"kernelspec\": {\"name\": \"cbm\", \"display_name\": \"cbm\", \"language\": \"cbm\"}}}"
}
