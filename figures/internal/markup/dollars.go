package markup

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// escapable are the signs that TeX users write with a backslash in ordinary text.
const escapable = `%&$#_`

// delimited returns the body of the formula at the start of rest, between $ and
// $ or \( and \), and its length with those. The length is 0 if there is none.
func delimited(before, rest string) (body string, length int) {
	opening, closing := "$", "$"
	if strings.HasPrefix(rest, `\(`) {
		opening, closing = `\(`, `\)`
	} else if !strings.HasPrefix(rest, opening) {
		return "", 0
	}
	for end := len(opening); end < len(rest); end++ {
		if strings.HasPrefix(rest[end:], closing) {
			body, length = rest[len(opening):end], end+len(closing)
			if strings.TrimSpace(body) == "" || opening == "$" && !looksLikeMathematics(before, body, rest[length:]) {
				break
			}
			return body, length
		}
		if rest[end] == '\\' {
			end++
		}
	}
	return "", 0
}

// looksLikeMathematics tells a formula between two dollar signs from the text
// between two prices, as in "$5 or $6", "5$ to 6$" and "cost ($) and gain ($)".
func looksLikeMathematics(before, body, after string) bool {
	previous, _ := utf8.DecodeLastRuneInString(before)
	next, _ := utf8.DecodeRuneInString(after)
	startsBlank, endsBlank := body[0] == ' ', body[len(body)-1] == ' '
	switch {
	case hasCommand(body):
		return true
	case unicode.IsDigit(next):
		return len(body) == 1 && strings.ContainsAny(body, "<=>") // as in "x$=$3"
	case strings.ContainsAny(body, "^_="):
		return startsBlank == endsBlank
	}
	return !startsBlank && !endsBlank && !unicode.IsDigit(previous) && !strings.ContainsAny(body[:1], ")]/,;")
}

func hasCommand(body string) bool {
	for _, after := range strings.Split(body, `\`)[1:] {
		if commandName(after) != "" {
			return true
		}
	}
	return false
}

// commandName returns the letters at the start of s.
func commandName(s string) string {
	return s[:len(s)-len(strings.TrimLeftFunc(s, isLatin))]
}

func isLatin(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }
