package spec

import (
	"fmt"
	"regexp"
	"sort"
	"strings"
)

// The YAML parser names the line where the block around a fault starts, which
// can be hundreds of lines early, and sometimes no line at all. The fault itself
// is on the last line of the shortest beginning of the file that fails with the
// same message.

var lineOfError = regexp.MustCompile(`^(yaml: )?(line \d+: )?`)

// syntaxError returns the place and the cause of the fault in a text that is not YAML.
func syntaxError(file, text string) (position, string) {
	lines := strings.Split(text, "\n")
	line := lineOfFault(lines)
	cause := lineOfError.ReplaceAllString(parseError(lines), "")
	hint := syntaxHint(cause, lines[line-1])
	if above := lines[:line-1]; strings.Contains(parseError(above), unclosedQuote) {
		// The quote has swallowed all up to the next one, and the parser stumbled only there.
		line, hint = lineOfFault(above), syntaxHint(unclosedQuote, "")
	}
	indent := len(lines[line-1]) - len(strings.TrimLeft(lines[line-1], " "))
	return position{file, line, indent + 1}, "not valid YAML: " + cause + hint
}

// lineOfFault returns a line's number, from 1.
func lineOfFault(lines []string) int {
	whole := parseError(lines)
	return 1 + sort.Search(len(lines)-1, func(i int) bool { return parseError(lines[:i+1]) == whole })
}

// parseError returns the parser's message for some lines. The empty line in
// front keeps it from naming the end of the text for a block that starts on the
// first line, so that the message does not depend on the lines after the fault.
func parseError(lines []string) string {
	_, err := decodeDocuments("\n" + strings.Join(lines, "\n") + "\n")
	return fmt.Sprint(err)
}

// unclosedQuote is the parser's message for a text that ends inside quotes.
const unclosedQuote = "unexpected end of stream"

func syntaxHint(cause, line string) string {
	says := func(piece string) bool { return strings.Contains(cause, piece) }
	switch {
	case strings.HasPrefix(strings.TrimLeft(line, " "), "\t"):
		return "; indent with spaces, not tabs"
	case says(unclosedQuote):
		return "; a quote that opens on this line is not closed"
	case says("expected ','"):
		return "; a bracket is not closed, or a comma is missing"
	case says("unknown escape"):
		return "; put text with a backslash in single quotes"
	case says("mapping values"), says("cannot start any token"):
		return "; check the indentation, and put text with ': ' or a leading @ in single quotes"
	case says("did not find expected"):
		return "; check the indentation of this line and the one above, and their brackets and quotes"
	}
	return ""
}
