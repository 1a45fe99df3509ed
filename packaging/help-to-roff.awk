# Turns one --help text into manual page source.

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    sub(/^ +/, "", text)
    return "\\&" text
}

/^$/ { paragraph = 1; next }

sub(/^Usage: /, "") { print ".B " escaped($0); next }

# The heading of a group of options.
/^[^ ]+:$/ { print ".SS " escaped(substr($0, 1, length($0) - 1)); paragraph = 0; next }

# A command, or an option and the name of its value; then what it does.
match($0, /^  (--[^ ]+( [A-Z][^ a-z]* )?|[a-z][^ ]*)/) {
    print ".TP\n.B " escaped(substr($0, 1, RLENGTH))
    print escaped(substr($0, RLENGTH + 1))
    paragraph = 0
    next
}

{
    if (paragraph) print ".PP"
    else if (/^ /) print ".br"
    print escaped($0)
    paragraph = 0
}
